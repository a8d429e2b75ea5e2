local resources = require("elg.resources")

-- A list gives one match for each of its items, and an empty one gives none.
function country_of(place)
  local countries = {}
  for _, row in ipairs(resources.query("places.sqlite", "SELECT country FROM places WHERE name = ?", place)) do
    table.insert(countries, row.country)
  end
  return countries
end
