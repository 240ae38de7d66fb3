# shellcheck shell=bash
# For .ci/run: uses the packages as a user would, in the temporary folder $outside, and leaves nothing installed.

fail() {
    echo "$1" >&2
    return 1
}

# Runs a command with global tools and a package cache of its own, so that no earlier gstc of the same version stands in for this
# one. Other packages are linked from the real cache. The analyzers and the precompiler see the code in the checkout.
apart() {
    local cache package
    if [[ ! -d $outside/home ]]; then
        mkdir "$outside/home" "$outside/cache"
        ln -s "${DOTNET_CLI_HOME:-$HOME}/.nuget" "$outside/home/.nuget"
        cache=$(dotnet nuget locals global-packages --list)
        for package in "${cache#*: }"/*; do
            [[ ${package##*/} == gstc || ${package##*/} == gstc.* ]] || ln -s "$package" "$outside/cache/"
        done
    fi
    DOTNET_CLI_HOME=$outside/home NUGET_PACKAGES=$outside/cache DOTNET_ADD_GLOBAL_TOOLS_TO_PATH=0 RunAnalyzers=false Precompile=false \
        PATH=$outside/home/.dotnet/tools:$outside/from-clone:$PATH "$@"
}

forget_packages() {
    rm -rf "$outside"/cache/gstc "$outside"/cache/gstc.* "$outside/home/.dotnet/tools"
}

check_contents() {
    local name wanted contents
    for name in gstc Gstc.{Model,Verify,Properties,Trials,Evidence}; do
        contents=$(unzip -Z1 "$1/$name".[0-9]*.nupkg)
        for wanted in README.md LICENSE THIRD-PARTY-NOTICES.md "$name.dll" "$name.xml"; do
            grep -qE "(^|/)$wanted\$" <<<"$contents" || fail "The package $name lacks $wanted."
        done
    done
    for name in $(unzip -p "$1"/gstc.[0-9]*.nupkg '*/gstc.deps.json' | grep -B1 '"type": "package"' | grep -oP '"\K[^"/]+(?=/)'); do
        grep -qF "\`$name\`" THIRD-PARTY-NOTICES.md || fail "THIRD-PARTY-NOTICES.md does not name $name, which the tool carries."
    done
}

install_tool() {
    forget_packages
    apart dotnet tool install gstc --source "$1" --tool-path "$2"
}

# The last commit, built as on a machine without libz3-4, where the build has to fetch it.
install_from_clone() {
    [[ ! -d $outside/from-clone ]] || return 0
    git -c advice.detachedHead=false clone -q "file://$PWD" "$outside/gstc"
    (cd "$outside/gstc" && Z3FromSystem=false apart dotnet pack -c Release Gstc.sln)
    install_tool "$outside/gstc/artifacts/packages" "$outside/from-clone"
}

# Runs a command and fails unless the only Z3 that it loaded lies in the given folder.
with_z3_from() {
    local folder=$1 loaded
    shift
    rm -f "$outside"/loader.*
    env -u GSTC_Z3_LIBRARY LD_DEBUG=files LD_DEBUG_OUTPUT="$outside/loader" "$@"
    loaded=$(grep -ohP 'calling init: \K.*libz3.*' "$outside"/loader.* | sort -u)
    [[ $loaded == "$folder"/* && $loaded != *$'\n'* ]] || fail "Z3 was loaded from \"$loaded\", not from $folder."
    echo "Z3 was loaded from ${loaded#"$outside"/}"
}

# A continuous study is quick, and its proof needs Z3. The pages certify init's study.
try_tool() (
    continuous=$PWD/examples/funnels-40g.toml
    cd "$(mktemp -d -p "$outside")"
    with_z3_from "$1" "$1/gstc" certify "$continuous" --out evidence
    "$1/gstc" check evidence

    status=0
    GSTC_Z3_LIBRARY=$PWD/missing.so "$1/gstc" certify "$continuous" 2>error.txt || status=$?
    { ((status == 4)) && grep -q 'libz3-4' error.txt; } || fail "Without Z3 the tool exits with $status and says: $(cat error.txt)"
)

# The tool in the given folder must use its precompiled code here, do without it on another processor, and prove the same either way.
check_precompiled() (
    cache=$(dotnet nuget locals global-packages --list)
    if [[ $(uname -m) != x86_64 ]] || ! compgen -G "${cache#*: }/microsoft.netcore.app.crossgen2.linux-x64/*/tools" >/dev/null; then
        echo "Skipped: this machine has no precompiler."
        return
    fi
    study=$PWD/examples/nominal-70g.toml
    cd "$(mktemp -d -p "$outside")"
    DOTNET_HOST_TRACE=1 DOTNET_HOST_TRACEFILE=here.log "$1/gstc" certify "$study" --out here >/dev/null
    grep -q 'TRUSTED_PLATFORM_ASSEMBLIES.*/linux-x64/lib/[^/]*/Gstc.Model.dll' here.log || fail "The tool does not use its precompiled code."

    # This machine is the other processor, if the manifest says that the code is for ARM.
    cp -r "$(dirname "$(find "$1" -name gstc.deps.json)")" foreign
    sed -i 's/"rid": "linux-x64"/"rid": "linux-arm64"/' foreign/gstc.deps.json
    DOTNET_HOST_TRACE=1 DOTNET_HOST_TRACEFILE=portable.log dotnet foreign/gstc.dll certify "$study" --out portable >/dev/null
    ! grep -q 'TRUSTED_PLATFORM_ASSEMBLIES.*/linux-x64/lib/' portable.log || fail "Another processor would get code for x64."
    cmp foreign/Gstc.Model.dll "$OLDPWD/Gstc.Cli/bin/Release/net10.0/Gstc.Model.dll"
    cmp here/invariant.bin portable/invariant.bin
    cmp here/witnesses.json portable/witnesses.json
    echo "The precompiled code serves x64 Linux alone, and gives the same certificate."
)

try_libraries() (
    continuous=$PWD/examples/funnels-40g.toml
    cd "$outside"
    forget_packages
    apart dotnet new console -o Consumer
    cd Consumer
    apart dotnet add package Gstc.Evidence --source "$1"
    cat >Program.cs <<'CS'
using Gstc.Evidence;
using Gstc.Model;

var result = Certifier.Certify(Study.Load(args[0]));
Bundle.Write(result, "evidence");
Console.WriteLine($"The libraries say: {result.Verdict}");
return result.Verdict == Verdict.Certified && Bundle.Check("evidence").Stands ? 0 : 1;
CS
    apart dotnet build -c Release --no-restore -o out
    [[ ! -e out/Microsoft.Z3.dll ]] || fail "The libraries bring Microsoft.Z3.dll, which loads on x64 alone."
    [[ -e out/runtimes/win-x64/native/libz3.dll ]] || fail "The libraries do not bring Z3 for Windows."
    with_z3_from "$PWD/out" dotnet out/Consumer.dll "$continuous"
)

# The page is the working tree's. Its commands start at the root of the clone.
try_page() (
    checkout=$PWD
    forget_packages
    cd "$outside/gstc"
    git clean -fdq
    git checkout -q .
    apart "$checkout/.ci/markdown" "$checkout/$1"
)
