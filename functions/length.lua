-- length(text): writes the number of characters in the text.
function length(text)
  local _, count = (text or ""):gsub("[^\128-\191]", "")
  return count
end
