#!/usr/bin/env bash
# The alert rules are valid, and fire when they should. OperationsIT checks that the metrics they name exist.
set -euo pipefail
promtool check rules helm/ledgerstamp/monitoring/alerts.yaml
promtool test rules .ci/alert-tests.yaml
