local U = require("elg.ustring")

-- reverse(text): writes the text backwards.
function reverse(text)
  return U(text):reverse()
end
