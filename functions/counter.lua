local counts = {}

-- counter(name): adds one to a counter, and writes it. Only paths that match are counted.
function counter(name)
  name = name or ""
  counts[name] = (counts[name] or 0) + 1
  return counts[name]
end

-- counter.value(name): writes a counter, and leaves it as it is.
function value(name)
  return counts[name or ""] or 0
end
