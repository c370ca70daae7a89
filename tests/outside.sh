#!/usr/bin/env bash
# Uses Parlour as a stranger would: from new crates outside the checkout, first by git URL and then
# from the archives that `cargo package` makes. Needs git and tar.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export CARGO_TARGET_DIR=$work/target CARGO_TERM_COLOR=never

fail() {
    echo "FAILED: $1" >&2
    exit 1
}

# A repository of the files as they are now, committed or not.
mkdir "$work/repository"
tar -C "$checkout" --exclude=.git --exclude=target --exclude=node_modules -cf - . |
    tar -C "$work/repository" -xf -
cd "$work/repository"
git init --quiet
git add --all
git -c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false \
    commit --quiet --message=snapshot

# Makes the crates of tests/outside, with Parlour from the source given, and enters `user`.
new_user() {
    local home=$work/$1 source=$2
    cp -R "$checkout/tests/outside" "$home"
    cat >"$home/numbers/Cargo.toml" <<END
[package]
name = "numbers"
edition = "2021"
END
    cat >"$home/user/Cargo.toml" <<END
[package]
name = "user"
edition = "2021"

[dependencies]
numbers = { path = "../numbers" }

[build-dependencies]
numbers = { path = "../numbers" }
parlour = { $source }
END
    cd "$home/user"
}

expect_sum() {
    [ "$(cargo run --quiet -- "$1")" = "$2" ] || fail "\`$1\` did not give $2"
}

echo "From a git URL"
new_user by-git "git = \"file://$work/repository\""
expect_sum "1 + 0x10" 17

echo "Cargo reruns the build script for the files that it read, and for no others"
touch grammar/unrelated.plr
[[ $(cargo build 2>&1) != *Compiling* ]] || fail "an unrelated file caused a rebuild"
echo 'skip "_";' >>../numbers/grammar/numbers.plr
expect_sum "1 +_ 2" 3

echo "A broken grammar fails every time"
echo 'start Broken = Missing;' >>grammar/sum.plr
for attempt in first second; do
    if said=$(cargo build 2>&1); then fail "the $attempt build of a broken grammar passed"; fi
    [[ $said == *"--> grammar/sum.plr:"* ]] || fail "no diagnostic in: $said"
done

echo "The command installs from a git URL"
cargo install --quiet --debug --root "$work/installed" --git "file://$work/repository" parlour-cli
cd "$work/repository/example-calc"
[[ $(echo "1 + 2" | "$work/installed/bin/parlour" parse grammar/calc.plr) == Expr* ]] ||
    fail "the installed command does not parse"
"$work/installed/bin/parlour" test

echo "From cargo package"
cd "$work/repository"
cargo package --quiet --no-verify -p parlour -p parlour-cli
for name in parlour parlour-cli; do
    mkdir "$work/$name"
    tar -C "$work/$name" --strip-components=1 -xf "$CARGO_TARGET_DIR/package/$name"-[0-9]*.crate
    for file in README.md LICENSE; do
        cmp "$checkout/$file" "$work/$name/$file" || fail "$name is packaged without $file"
    done
done
new_user by-package "path = \"$work/parlour\""
expect_sum "0xff + 1" 256

echo "The packaged command writes the same bytes as the build script"
cargo build --quiet --manifest-path "$work/parlour-cli/Cargo.toml" \
    --config "patch.crates-io.parlour.path=\"$work/parlour\""
"$CARGO_TARGET_DIR/debug/parlour" generate grammar/sum.plr -I ../numbers/grammar -o "$work/sum.rs"
newest=$(ls -t "$CARGO_TARGET_DIR"/debug/build/user-*/out/sum.rs | head -n 1)
cmp "$work/sum.rs" "$newest" || fail "the two outputs differ"

echo "All is well outside the checkout"
