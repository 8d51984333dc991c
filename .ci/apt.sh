# The scripts beside this file source it to install Debian's packages.

as_root() { if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi; }

# Takes pairs COMMAND:PACKAGE, and installs the package of each command that is missing.
need() {
  local pair missing=()
  for pair in "$@"; do
    command -v "${pair%%:*}" >/dev/null || missing+=("${pair#*:}")
  done
  [ ${#missing[@]} = 0 ] || apt_satisfy "${missing[@]}"
}

# Takes names of packages, or a package's `Depends` field.
apt_satisfy() {
  as_root apt-get update -qq
  as_root apt-get satisfy -y -qq --no-install-recommends "$@"
}
