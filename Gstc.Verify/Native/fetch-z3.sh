#!/bin/sh
# Unpacks the distribution's libz3-4 as FOLDER/libz3.so.4, with its licence as FOLDER/copyright.
# It needs no root and changes nothing outside FOLDER. Usage: fetch-z3.sh FOLDER ARCHITECTURE, such as amd64 or arm64
set -eu

package=libz3-4:$2
mkdir -p "$1"
work=$(mktemp -d "$(cd "$1" && pwd)/download.XXXXXX")
trap 'rm -rf "$work"' EXIT
cd "$work"

if ! apt-get -qq download "$package" 2>/dev/null; then
    # The machine has no package lists for this architecture, or stale ones.
    # Fetch private lists, without the hooks that tend the system's.
    mkdir -p lists/partial cache
    cat >apt.conf <<CONF
Dir::State::Lists "$work/lists";
Dir::Cache "$work/cache";
APT::Architecture "$2";
#clear APT::Architectures;
APT::Architectures { "$2"; };
Acquire::Languages "none";
Acquire::Retries "2";
#clear APT::Update::Pre-Invoke;
#clear APT::Update::Post-Invoke;
#clear APT::Update::Post-Invoke-Success;
CONF
    # One unreachable source fails the update, though another may well have the package.
    apt-get -qq -c apt.conf update || true
    apt-get -qq -c apt.conf download "$package"
fi

dpkg -x libz3-4_*.deb root
cp -L root/usr/share/doc/libz3-4/copyright root/usr/lib/*/libz3.so.4 .

# The library goes last and in one step, as the build takes it to mean that both files are whole.
mv copyright ..
mv libz3.so.4 ..
