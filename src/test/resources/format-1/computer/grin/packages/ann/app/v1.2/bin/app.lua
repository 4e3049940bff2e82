print("app v1.2 with ui " .. require("ui").version)
