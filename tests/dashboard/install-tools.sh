#!/bin/sh
# Installs the browser and the Prometheus server that the dashboard's tests run, if they are missing.
set -eu

has() {
    command -v "$1" >/dev/null
}

missing=
has "${JEXTANT_TEST_CHROMIUM:-chromium}" || has chromium-browser || has google-chrome || missing=chromium
if ! has prometheus || ! has promtool; then
    missing="$missing prometheus"
fi
[ -n "$missing" ] || exit 0

# The other tests can still run.
give_up() {
    echo "The dashboard's tests need these on PATH, and will fail without them: $missing" >&2
    exit 0
}

sudo=
[ "$(id -u)" = 0 ] || sudo=sudo
if ! has apt-get || { [ -n "$sudo" ] && ! has sudo; }; then
    give_up
fi
$sudo true || give_up

# Debian starts a service as it installs it, unless this file forbids that.
policy=/usr/sbin/policy-rc.d
if [ ! -e $policy ]; then
    trap '$sudo rm -f $policy' EXIT
    trap 'exit 130' INT TERM HUP
    printf '#!/bin/sh\nexit 101\n' | $sudo tee $policy >/dev/null
    $sudo chmod +x $policy
fi
had_server=$(command -v prometheus || true)
echo "Installing for the dashboard's tests: $missing"
$sudo apt-get update -qq || true
# shellcheck disable=SC2086
$sudo env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends \
    -o DPkg::Lock::Timeout=300 $missing >/dev/null || give_up
if [ -z "$had_server" ]; then
    # Nor should it start at the next boot.
    $sudo update-rc.d prometheus disable 2>/dev/null || true
    if has systemctl; then
        $sudo systemctl --quiet disable prometheus 2>/dev/null || true
    fi
fi
