<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE import-control PUBLIC "-//Checkstyle//DTD ImportControl Configuration 1.4//EN"
    "https://checkstyle.org/dtds/import_control_1_4.dtd">
<!-- Which package may use which. What is not allowed here fails the build. -->
<import-control pkg="io.ledgerstamp">
  <allow pkg="java"/>
  <allow pkg="javax"/>
  <allow pkg="org.jspecify.annotations"/>
  <allow pkg="org.slf4j"/>

  <subpackage name="testing">
    <allow pkg="org.junit"/>
    <subpackage name="cluster">
      <allow pkg="io.ledgerstamp.sandbox"/>
      <allow pkg="org.testcontainers"/>
    </subpackage>
  </subpackage>

  <subpackage name="ledger">
    <allow pkg="io.ledgerstamp.ledger"/>
    <allow pkg="com.amazon.corretto"/>
    <allow pkg="com.fasterxml.jackson"/>
    <allow pkg="com.github.benmanes.caffeine"/>
    <allow pkg="fr.acinq.secp256k1"/>
    <allow pkg="org.bouncycastle"/>
  </subpackage>

  <subpackage name="ksi">
    <allow pkg="io.ledgerstamp.ksi"/>
    <allow pkg="org.apache.commons.codec"/>
    <allow pkg="org.bouncycastle"/>
  </subpackage>

  <subpackage name="schemas">
    <allow pkg="io.ledgerstamp.schemas"/>
    <allow pkg="com.fasterxml.jackson"/>
    <allow pkg="org.apache.avro"/>
    <allow pkg="org.apache.kafka.common"/>
  </subpackage>

  <subpackage name="sandbox">
    <allow pkg="io.ledgerstamp.sandbox"/>
    <allow pkg="io.ledgerstamp.ksi"/>
    <allow pkg="io.ledgerstamp.ledger"/>
    <allow pkg="com.fasterxml.jackson"/>
    <allow pkg="com.sun.net.httpserver"/>
    <allow pkg="fr.acinq.secp256k1"/>
    <allow pkg="kafka"/>
    <allow pkg="org.apache.avro"/>
    <allow pkg="org.apache.kafka"/>
    <allow pkg="org.bouncycastle"/>
    <allow pkg="scala"/>
  </subpackage>

  <subpackage name="app">
    <allow pkg="io.ledgerstamp.app"/>
    <allow pkg="io.ledgerstamp.ksi"/>
    <allow pkg="io.ledgerstamp.ledger"/>
    <allow pkg="io.ledgerstamp.schemas"/>
    <allow pkg="com.fasterxml.jackson"/>
    <allow pkg="com.github.benmanes.caffeine"/>
    <allow pkg="io.micrometer"/>
    <allow pkg="org.apache.avro"/>
    <allow pkg="org.apache.kafka"/>
    <allow pkg="org.rocksdb"/>

    <subpackage name="http">
      <allow pkg="io.javalin"/>
      <allow pkg="jakarta.servlet"/>
      <allow pkg="org.bouncycastle"/>
      <allow pkg="org.eclipse.jetty"/>
    </subpackage>
    <!-- Evidence is checked without a running topology. -->
    <subpackage name="(batch|audit|export|ingest)" regex="true">
      <disallow pkg="org.apache.kafka.streams"/>
    </subpackage>
  </subpackage>

  <subpackage name="cli">
    <allow pkg="io.ledgerstamp"/>
    <allow pkg="ch.qos.logback"/>
    <allow pkg="com.fasterxml.jackson"/>
    <allow pkg="org.apache.avro"/>
    <allow pkg="org.apache.kafka.clients"/>
    <allow pkg="org.apache.kafka.common"/>
    <allow pkg="picocli"/>
  </subpackage>

  <subpackage name="bench">
    <allow pkg="io.ledgerstamp"/>
    <allow pkg="com.fasterxml.jackson"/>
    <allow pkg="fr.acinq.secp256k1"/>
    <allow pkg="org.apache.kafka"/>
    <allow pkg="picocli"/>
    <subpackage name="peer">
      <allow pkg="com.guardtime"/>
      <allow pkg="org.xrpl"/>
    </subpackage>
  </subpackage>
</import-control>
