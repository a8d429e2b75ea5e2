-- push(list, item): writes the list with one more item at its end.
function push(list, item)
  list, item = tostring(list or ""), tostring(item or "")
  return list == "" and item or list .. ";" .. item
end
