-- Builds the only environment that scripts see, and gives the host its two ways in.
local write_line = ...

local shared = {}
for name in ([[assert error getmetatable ipairs next pairs pcall rawequal rawget rawset select
  setmetatable tonumber tostring type unpack xpcall _VERSION math table string]]):gmatch("%S+") do
  shared[name] = _G[name]
end
shared._G = shared
string.dump = nil

function shared.print(...)
  local words = {}
  for i = 1, select("#", ...) do words[i] = tostring((select(i, ...))) end
  write_line(table.concat(words, "\t"))
end

local function load_script(source, name)
  if source:byte(1) == 27 then return false, "compiled Lua is not accepted" end
  local chunk, message = loadstring(source, name)
  if not chunk then return false, message end
  local own = setmetatable({}, { __index = shared })
  local ran, failure = pcall(setfenv(chunk, own))
  if not ran then return false, tostring(failure) end
  return true, own
end

local function written(value)
  if value == true then return "" end
  if type(value) == "string" or type(value) == "number" then return tostring(value) end
  error("its result is a " .. type(value) .. ", not a string, a number, a boolean or a list", 0)
end

local function verdict(fn, ...)
  local result = fn(...)
  if type(result) ~= "table" then return result and written(result) or nil end
  local items = {}
  for i, item in ipairs(result) do
    if not item then return nil end
    items[i] = written(item)
  end
  return items[1] and items
end

local function call(fn, ...)
  local ran, result = pcall(verdict, fn, ...)
  if ran then return true, result end
  return false, tostring(result)
end

return load_script, call
