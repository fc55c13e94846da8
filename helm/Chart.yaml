apiVersion: v2
name: lsvstream
description: Real-time calibration of FX local-stochastic volatility with two short rates, on Kafka.
type: application
version: 1.1.0
appVersion: "1.1.0"
kubeVersion: ">=1.23.0-0"
