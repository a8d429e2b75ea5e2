local U, fuzzy = require("elg.ustring"), require("elg.fuzzy")

-- English, French, Spanish and German, without accents.
local NAMES = {
  month = {
    "january janvier enero januar", "february fevrier febrero februar", "march mars marzo marz",
    "april avril abril", "may mai mayo", "june juin junio juni", "july juillet julio juli",
    "august aout agosto", "september septembre septiembre", "october octobre octubre oktober",
    "november novembre noviembre", "december decembre diciembre dezember",
  },
  day = {
    "monday lundi lunes montag", "tuesday mardi martes dienstag",
    "wednesday mercredi miercoles mittwoch", "thursday jeudi jueves donnerstag",
    "friday vendredi viernes freitag", "saturday samedi sabado samstag",
    "sunday dimanche domingo sonntag",
  },
}

local function plain(text)
  return U(text):deaccentuate():lower():encode()
end

-- Two edits turn "May" into "Man", "day" or "Mrs", so a short name must be spelt better.
local function tolerance(name, most)
  local letters = #U(name)
  return math.min(most, letters < 5 and 0 or letters < 7 and 1 or most)
end

local function names_of(kind)
  if NAMES[kind] then return NAMES[kind], "%S+" end
  local names = {}
  for name in tostring(kind):gmatch("[^;]+") do names[#names + 1] = plain(name) end
  return names, ".+"
end

-- llike.rank(word, kind, most): writes the number of the nearest name: 1 for January or Monday.
function rank(word, kind, most)
  if word == nil then return false end
  word, most = plain(word), tonumber(most) or 2
  local names, each = names_of(kind)
  local nearest, least = false, math.huge
  for number, spellings in ipairs(names) do
    for name in spellings:gmatch(each) do
      local allowed = tolerance(name, most)
      local typos = math.abs(#name - #word) <= 2 * allowed and fuzzy.typos(word, name)
      if typos and typos <= allowed and typos < least then nearest, least = number, typos end
    end
  end
  return nearest
end

-- llike(word, kind, most): passes if the word looks like the name of a `month` or a `day`, or like
-- an item of a list such as a;b;c, with at most that many typos. An undefined word passes.
function llike(word, kind, most)
  return word == nil or rank(word, kind, most) ~= false
end
