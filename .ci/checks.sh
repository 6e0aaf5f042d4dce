# What the CI scripts share: a scratch folder, and the counting of checks.
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
passed=0
failed=0

# One check, whose output is shown only if it fails.
check() {
  local name=$1
  shift
  if "$@" >"$work/log" 2>&1; then
    echo "ok $name"
    passed=$((passed + 1))
  else
    tail -n 60 "$work/log"
    echo "not ok $name"
    failed=$((failed + 1))
  fi
}

finish() {
  echo "$passed passed, $failed failed"
  [ "$failed" -eq 0 ]
}
