# Reads Surefire's reports, and prints the name of each skipped test with the reason.
function attribute(key) {
  return match($0, " " key "=\"[^\"]*") ? substr($0, RSTART + length(key) + 3, RLENGTH - length(key) - 3) : ""
}
/<testcase / { test = attribute("classname") "." attribute("name") }
/<skipped/ {
  reason = attribute("message")
  if (reason == "") reason = $0
  sub(/.*(Assumption failed|TestAbortedException): /, "", reason)
  print "skipped " test ": " reason
}
