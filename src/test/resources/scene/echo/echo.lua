-- Sends every rednet message back to its sender.
peripheral.find("modem", rednet.open)
while true do rednet.send(rednet.receive()) end
