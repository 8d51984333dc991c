#!/usr/bin/env bash
# The work of the GitHub Action: audits once, annotates, writes the job's summary and leaves the page.
# action.yml hands its inputs over as variables, so that no text of a user's is ever run.
# It keeps to bash 3.2, which macOS has.
set -euo pipefail

# GitHub shows this many errors of one step, and as many warnings.
readonly SHOWN=10

arguments=()
add_flag() {
  if [[ -n $2 ]]; then arguments+=("--$1=$2"); fi
}
# In YAML, names may stand on several lines, or have spaces after their commas.
with_commas() {
  printf '%s' "$1" | tr -s ', \r\n' ',' | sed 's/^,//; s/,$//'
}
add_flag baseline "${INPUT_BASELINE:-}"
add_flag config "${INPUT_CONFIG:-}"
add_flag fail-on "${INPUT_FAIL_ON:-}"
add_flag select "$(with_commas "${INPUT_SELECT:-}")"
add_flag ignore "$(with_commas "${INPUT_IGNORE:-}")"
arguments+=(--)

# A name such as Font[wght].ttf is a file before it is a pattern. A pattern that matches nothing stays
# as it is, and the audit says that there is no such file.
while read -r line; do
  if [[ -e $line ]]; then
    arguments+=("$line")
  else
    IFS=$'\n'
    # shellcheck disable=SC2206
    arguments+=($line)
    unset IFS
  fi
done < <(printf '%s\n' "${INPUT_PATHS:-.}" | tr -d '\r')

folder=$(mktemp -d "${RUNNER_TEMP:-${TMPDIR:-/tmp}}/cuspid.XXXXXX")
status=0
"${CUSPID:-cuspid}" audit --format github --also "$folder/summary.md" --also "$folder/report.html" \
  "${arguments[@]}" >"$folder/annotations" 2>"$folder/problems" || status=$?

# A refused argument is quoted as it was given, so the runner is told to obey nothing here.
if [[ -s $folder/problems ]]; then
  token=problems-$RANDOM$RANDOM$RANDOM
  echo "::stop-commands::$token"
  cat "$folder/problems"
  echo "::$token::"
fi

errors=0
if ((status > 1)); then
  echo "::error title=cuspid::Some input or setting could not be read. The log of this step says which."
  errors=1
fi
awk -v most=$SHOWN -v errors=$errors '
  /^::error / && ++errors > most { rest++; next }
  /^::warning / && ++warnings > most { rest++; next }
  { print }
  END { if (rest) print "Findings without an annotation: " rest ". The page has them all." }
' "$folder/annotations"

if [[ -f $folder/summary.md ]]; then
  cat "$folder/summary.md" >>"$GITHUB_STEP_SUMMARY"
fi
if [[ -f $folder/report.html ]]; then
  echo "page=$folder/report.html" >>"$GITHUB_OUTPUT"
fi
# A later step fails the job, once the page has been kept.
echo "status=$status" >>"$GITHUB_OUTPUT"
