"dates/day.fst2" Merge Enabled 1 0
"names.grf" Replace Enabled * @
"old.fst2" Merge Disabled 1 0
