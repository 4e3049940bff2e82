describe("events", function()
    it("come in order, and those past 256 are dropped", function()
        for i = 1, 300 do os.queueEvent("count", i) end
        for i = 1, 256 do expect(select(2, os.pullEvent("count"))):eq(i) end
        os.queueEvent("count", "last")
        expect(select(2, os.pullEvent("count"))):eq("last")
    end)

    it("pass a filter only by name, or as terminate", function()
        os.queueEvent("other")
        os.queueEvent("terminate")
        expect(os.pullEventRaw("wanted")):eq("terminate")
    end)

    it("carry copies of tables, without code or metatables", function()
        local sent = setmetatable({ 1, print }, {})
        sent.self = sent
        os.queueEvent("table", sent)
        local _, got = os.pullEvent("table")
        expect(got):ne(sent)
        expect({ got[1], got[2], got.self == got, getmetatable(got) }):same({ 1, nil, true })
    end)
end)

describe("timers", function()
    it("fire by their time, unless cancelled", function()
        local late, cancelled, early = os.startTimer(30), os.startTimer(60), os.startTimer(0)
        os.cancelTimer(cancelled)
        expect(select(2, os.pullEvent("timer"))):eq(early)
        os.cancelTimer(late)
    end)

    it("move the clock on", function()
        local before = os.clock()
        sleep(0.1)
        expect(os.clock() - before > 0.09):eq(true)
    end)

    it("take only finite numbers", function()
        expect.error(os.startTimer, math.huge):eq("bad argument #1 (number expected, got inf)")
    end)

    it("include alarms, by the time in the game", function()
        local alarm = os.setAlarm(os.time() + 0.02)
        expect(select(2, os.pullEvent("alarm"))):eq(alarm)
        expect.error(os.setAlarm, 24):eq("Number out of range")
    end)
end)

describe("dates", function()
    it("are tables", function()
        expect(os.date("!*t", 1e9)):same({
            year = 2001, month = 9, day = 9, hour = 1, min = 46, sec = 40, yday = 252, wday = 1, isdst = false,
        })
    end)

    it("are text", function()
        expect(os.date("!%F %T %D %e %j", 1e9)):eq("2001-09-09 01:46:40 09/09/01  9 252")
        expect(os.date("!%c|%g|%G|%U|%V|%W|%w|%u|%r|%A|%B|%C|%z|%%", 1104537600))
            :eq("Sat Jan  1 00:00:00 2005|04|2004|01|53|00|6|6|12:00:00 AM|Saturday|January|20|+0000|%")
        expect.error(os.date, "%E"):eq("bad argument #1: invalid conversion specifier '%E'")
    end)

    it("turn back into times", function()
        expect(os.time(os.date("*t", 1e9))):eq(1e9)
        expect(os.date("%T", os.time({ year = 2001, month = 9, day = 9 }))):eq("12:12:12")
        expect.error(os.time, { year = 2001 }):eq('field "month" missing in date table')
    end)
end)

it("a label is printable and at most 32 long", function()
    os.setComputerLabel("a\27" .. ("x"):rep(40))
    expect(os.getComputerLabel()):eq("a?" .. ("x"):rep(30))
    os.setComputerLabel()
    expect(os.getComputerLabel()):eq(nil)
end)
