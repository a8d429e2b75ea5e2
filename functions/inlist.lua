local U, resources = require("elg.ustring"), require("elg.resources")

local function folded(text)
  return U(text):fold():encode()
end

-- inlist(word, list): passes if the word is in a list such as a;b;c, whatever its case.
function inlist(word, list)
  return word ~= nil and (";" .. folded(list) .. ";"):find(";" .. folded(word) .. ";", 1, true) ~= nil
end

-- inlist.file(word, name): the same, for a text file of the functions folder with one item a line.
function file(word, name)
  return word ~= nil and resources.has_line(name, word)
end
