local U = require("elg.ustring")

-- lower(text): writes the text in lower case.
function lower(text)
  return U(text):lower()
end
