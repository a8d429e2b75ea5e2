-- front(list): writes the first item of a list such as a;b;c.
function front(list)
  return list and tostring(list):match("^[^;]*")
end
