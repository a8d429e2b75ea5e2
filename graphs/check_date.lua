-- Checks a date against the calendar. dates.grf calls this as $@check_date(...)$.

local months = {
  January = 1, February = 2, March = 3, April = 4, May = 5, June = 6, July = 7,
  August = 8, September = 9, October = 10, November = 11, December = 12,
}
local lengths = { 31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31 }

local function is_leap(year)
  return year % 4 == 0 and (year % 100 ~= 0 or year % 400 == 0)
end

-- Writes the date as 1871-03-14, or --03-14 with no year. To drop a wrong date rather than
-- point it out, return false.
function check_date(day, month, year)
  day, year = tonumber(day), tonumber(year)
  month = months[month:sub(1, 1) .. month:sub(2):lower()]
  if day < 1 or day > lengths[month] then return "no such day" end
  if year and month == 2 and day == 29 and not is_leap(year) then return "no such day" end
  return string.format("%s-%02d-%02d", year or "-", month, day)
end
