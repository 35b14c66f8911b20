# The least that an installation needs.
settings:
  kafka.bootstrap.servers: kafka:9092
  schema.registry.url: http://registry:8081
  ksi.aggregator.url: ksi+tcp://gateway.example.com:3332
  ksi.aggregator.user: example
secrets:
  ksi.aggregator.key: {name: ksi, key: key}
  http.token: {name: ledgerstamp-api, key: token}
