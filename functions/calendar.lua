local LENGTHS = { 31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31 }

local function whole(text)
  return tonumber(tostring(text):match("^%d+$") or "")
end

-- calendar.leap(year): passes if the year has a 29 February.
function leap(year)
  year = whole(year)
  return year and year % 4 == 0 and (year % 100 ~= 0 or year % 400 == 0)
end

-- calendar.valid(day, month, year): passes if there is such a date. The year may be left out.
function valid(day, month, year)
  day, month = whole(day), whole(month)
  if not day or not LENGTHS[month] or (year and not whole(year)) then return false end
  return day >= 1 and day <= LENGTHS[month] and (month ~= 2 or day < 29 or not year or leap(year))
end

-- calendar.iso(day, month, year): writes a valid date as 1966-10-07, or --10-07 with no year.
function iso(day, month, year)
  return valid(day, month, year)
    and (year and ("%04d"):format(whole(year)) or "-") .. ("-%02d-%02d"):format(whole(month), whole(day))
end

-- calendar.weekday(day, month, year): writes 1 for a Monday, up to 7 for a Sunday.
function weekday(day, month, year)
  if not year or not valid(day, month, year) then return false end
  day, month, year = whole(day), whole(month), whole(year)
  -- Zeller's congruence, for which January and February end the year before.
  if month < 3 then month, year = month + 12, year - 1 end
  local floor = math.floor
  return (day + floor(13 * (month + 1) / 5) + year + floor(year / 4) - floor(year / 100) + floor(year / 400) + 5) % 7 + 1
end
