-- Computes a position for the `gps` API from its distances to hosts whose positions are known.
local trilateration = {}

-- Below this, the hosts are as good as in one plane, and a mirror image would fit their distances too.
local LEAST_VOLUME = 0.01

-- Subtracting the equation of the first host's sphere from another's leaves a plane: normal . point = offset, with
-- the first host as the origin.
local function planeBetween(origin, host)
    local normal = host.position - origin.position
    return normal, (origin.distance ^ 2 - host.distance ^ 2 + normal:dot(normal)) / 2
end

local function intersect(origin, first, second, third)
    local a, offsetA = planeBetween(origin, first)
    local b, offsetB = planeBetween(origin, second)
    local c, offsetC = planeBetween(origin, third)
    local volume = a:dot(b:cross(c))
    if math.abs(volume) < LEAST_VOLUME then return nil end
    local point = (b:cross(c) * offsetA + c:cross(a) * offsetB + a:cross(b) * offsetC) / volume
    return (origin.position + point):round(0.01)
end

---Tries the newest host with every combination of three others. Call it again each time that a host answers.
---@param hosts { position: Vector, distance: number }[]
---@return Vector? position
function trilateration.solve(hosts)
    local newest = hosts[#hosts]
    if newest.distance == 0 then return newest.position end
    for i = 1, #hosts - 3 do
        for j = i + 1, #hosts - 2 do
            for k = j + 1, #hosts - 1 do
                local position = intersect(newest, hosts[i], hosts[j], hosts[k])
                if position then return position end
            end
        end
    end
    return nil
end

return trilateration
