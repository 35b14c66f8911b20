#!/usr/bin/env bash
# The manual does what it says: its links lead somewhere, its Java examples compile, and its ```sh blocks run.
set -euo pipefail
# shellcheck source=.ci/processes.sh
. .ci/processes.sh

root=$PWD
./ledgerstamp --version
mapfile -t pages < <(find ./*.md topology-docs -name '*.md' | sort)

# blocks LANGUAGE AFTER PAGE...: the text of each block in that language, with the line AFTER behind it.
blocks() {
  awk -v fence="\`\`\`$1" -v after="$2" '
    inside && $0 == "```" { inside = 0; print after }
    inside
    $0 == fence { inside = 1 }' "${@:3}"
}

echo "-- The links"
for page in "${pages[@]}"; do
  { grep -oP '\]\(\K(?!https?:)[^)]+' "$page" || true; } | while IFS='#' read -r file section; do
    target=${file:+$(dirname "$page")/$file}
    target=${target:-$page}
    if [ ! -e "$target" ] || { [ -n "$section" ] &&
      ! sed -nE '/^#+ /{s/^#+ //; s/[^[:alnum:] -]//g; s/ /-/g; p}' "$target" | grep -ix -- "$section" >/dev/null; }; then
      echo "$page links to $file#$section, which does not exist" >&2
      exit 1
    fi
  done
done

echo "-- The Java examples"
{
  find {ledger,ksi,evidence,schemas}/src/main/java -name package-info.java -not -path '*/internal/*' \
    -exec sed -n 's/^package \(.*\);/import \1.*;/p' {} +
  cat <<'JAVA'
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.*;
import org.apache.kafka.clients.consumer.*;
import org.apache.kafka.common.serialization.*;

class Examples {
    // What the examples take as given.
    byte[] blob, iv;
    String user, key;
    X509Certificate rootCertificate;
    List<Imprint> documentHashes;

    interface Example { void run() throws Exception; }

    List<Example> examples = List.of(() -> {
JAVA
  blocks java '}, () -> {' "${pages[@]}"
  echo '}); }'
} >"$work/Examples.java"
"${JAVA_HOME:+$JAVA_HOME/bin/}javac" -proc:none -cp "cli/target/dist/ledgerstamp/lib/*" "$work/Examples.java"

# script PAGE: its commands, as a script that ends with the first one that fails, and stops what it has started.
# shellcheck disable=SC2016 # The script expands them.
script() {
  cat <<'BASH'
set -euo pipefail
trap 'echo "FAILED with $?: $BASH_COMMAND" >&2' ERR
trap 'for job in $(jobs -p | tac); do kill "$job" && wait "$job" || true; done' EXIT
BASH
  blocks sh '' "$1" | sed -E 's/ +# exits with ([0-9])$/ \&\& code=0 || code=$?; test "$code" = \1/'
}

free_port() {
  python3 -c 'import socket; s = socket.socket(); s.bind(("127.0.0.1", 0)); print(s.getsockname()[1])'
}

# follow PAGE: runs it in a checkout as a reader has it. Neither a caller's settings nor another program on the page's
# ports may be reached.
follow() {
  local name=${1##*/} port second
  port=$(free_port)
  second=$(free_port)
  mkdir "$work/$name"
  cd "$work/$name"
  ln -s "$root"/{ledgerstamp,evidence,examples} .
  unset "${!LEDGERSTAMP_@}"
  script "$root/$1" | sed -E "s/:8080\b/:$port/g; s/\b8090\b/$second/g" >page.sh
  LEDGERSTAMP_HTTP_PORT=$port no_proxy='*' timeout 240 bash page.sh >"$work/$name.log" 2>&1
  if blocks text '' "$root/$1" | grep . | grep -vxFf "$work/$name.log"; then
    echo "$1 shows those lines, but its commands did not print them." >&2
    exit 1
  fi
  rm "$work/$name.log"
}

for page in "${pages[@]}"; do
  grep -q '^```sh$' "$page" || continue
  echo "-- $page"
  (follow "$page")
done
