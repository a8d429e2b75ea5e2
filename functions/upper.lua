local U = require("elg.ustring")

-- upper(text): writes the text in capitals.
function upper(text)
  return U(text):upper()
end
