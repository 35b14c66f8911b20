apiVersion: v2
name: ledgerstamp
description: KSI time stamps for XRP Ledger and Xahau transactions, and for any Kafka topic
type: application
version: 0.1.0
appVersion: 0.1.0
kubeVersion: ">=1.25.0-0"
annotations:
  licenses: Apache-2.0
