#!/bin/sh
# Profiles, specializes and compares the compositor, then gives it a plug-in that it has never met.
# Usage: demo.sh [FOLDER]. It works in FOLDER, by default build/demo, and needs jextant on PATH.
set -eu

sources=$(cd "$(dirname "$0")" && pwd)
work=${1:-$sources/../../build/demo}
if [ -n "${JAVA_HOME:-}" ]; then
    PATH=$JAVA_HOME/bin:$PATH
fi
for tool in jextant java javac jar; do
    if ! command -v "$tool" >/dev/null; then
        echo "demo.sh: $tool is not on PATH; install a JDK 17 or newer and run 'make demo'" >&2
        exit 2
    fi
done

step() {
    printf '\n== %s\n' "$1"
}

show() {
    echo "\$ $*"
    "$@"
}

# build PART JAR
build() {
    javac -J-Xmx256m -g --release 17 -Xlint:all,-path -Werror -cp lib/host.jar -d "classes/$1" \
        "$sources/$1"/*/*.java
    if [ -d "$sources/$1/META-INF" ]; then
        cp -R "$sources/$1/META-INF" "classes/$1"
    fi
    jar -J-Xmx256m --create --file "$2" -C "classes/$1" .
}

# with_late_plugin FOLDER: the first scene gets the loop compiled before the second loads overlay.jar.
with_late_plugin() {
    java -Xmx128m -Xverify:all -cp "$1/host.jar:$1/standard.jar" compositor.Main plugins 3 200 \
        average,multiply,screen,difference screen,overlay,multiply,overlay
}

mkdir -p "$work"
cd "$work"
rm -rf classes lib plugins specialized training.jxp production.jxp jextant.db
mkdir lib plugins

step "Build the compositor and its four standard plug-ins in $(pwd)"
build host lib/host.jar
build standard lib/standard.jar

step "Record a profile"
show jextant record -o training.jxp -- java -Xmx128m -cp lib/host.jar:lib/standard.jar \
    compositor.Main plugins 1 200 multiply,screen,average,difference

step "Specialize the jars"
show jextant specialize lib/host.jar lib/standard.jar --profile training.jxp -o specialized

step "Compare them with the originals, on other scenes than the recorded one"
show jextant compare specialized -- java -Xmx128m -cp lib/host.jar:lib/standard.jar \
    compositor.Main plugins 2 700 screen,difference,multiply,average difference,average,screen

step "Build a fifth plug-in, and load it into the specialized program while it runs"
build late plugins/overlay.jar
with_late_plugin lib >original.txt
with_late_plugin specialized >specialized.txt
cat specialized.txt
if ! diff original.txt specialized.txt >&2; then
    echo "demo.sh: with the late plug-in, the specialized program's output differs" >&2
    exit 1
fi
echo "The late plug-in ran, and the output is the same as the original program's."

step "Count the guards' hits and misses while that plug-in arrives"
show jextant record -o production.jxp --db jextant.db -- java -Xmx128m \
    -cp specialized/host.jar:specialized/standard.jar compositor.Main plugins 4 2000 \
    multiply,screen,average,difference screen,overlay,multiply,average,overlay
show jextant monitor production.jxp

step "See all this in the dashboard"
echo "'$(command -v jextant)' dashboard --db '$(pwd)/jextant.db'"
