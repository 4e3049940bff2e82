#!/bin/sh
# Downloads a release of Grin, checks its hash, and runs it with this script's arguments. It needs curl and Java 17.
set -eu

repository=@REPOSITORY@
# Change this to move to another Grin. "latest" follows each new release.
version=@VERSION@

fail() {
    echo "error: $1" >&2
    exit 1
}

download() {
    curl --fail --silent --show-error --location --retry 3 --output "$folder/$2" "$1/$2"
}

folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT

releases=${GRIN_GITHUB_WEB:-https://github.com}/$repository/releases
release=$releases/download/v$version
[ "$version" != latest ] || release=$releases/latest/download
# A release's tag is its version, with or without a "v".
if ! download "$release" SHA256SUMS 2>"$folder/errors"; then
    release=$releases/download/$version
    download "$release" SHA256SUMS 2>>"$folder/errors" || {
        cat "$folder/errors" >&2
        fail "Grin $version could not be downloaded from $releases. Check the version in $0."
    }
fi
download "$release" grin.jar || fail "$release/grin.jar could not be downloaded."

expected=$(awk '$2 == "grin.jar" { print $1 }' "$folder/SHA256SUMS")
actual=$({ sha256sum || shasum -a 256; } <"$folder/grin.jar" 2>/dev/null)
if [ -z "$expected" ] || [ "${actual%% *}" != "$expected" ]; then
    fail "$release/grin.jar does not have the hash that SHA256SUMS lists for it, so it was not run."
fi

java -jar "$folder/grin.jar" "$@"
