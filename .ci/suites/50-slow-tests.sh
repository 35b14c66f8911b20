#!/usr/bin/env bash
# The JUnit tests tagged "slow".
set -euo pipefail
mvn --batch-mode --no-transfer-progress -Dquick -Pslow verify
