local U = require("elg.ustring")

-- length(text): writes the number of characters in the text.
function length(text)
  return #U(text)
end
