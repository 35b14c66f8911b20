<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE import-control PUBLIC "-//Checkstyle//DTD ImportControl Configuration 1.4//EN"
    "https://checkstyle.org/dtds/import_control_1_4.dtd">
<!-- Which package may use which. What is not allowed here fails the build. -->
<import-control pkg="io.ledgerstamp">
  <allow pkg="java"/>
  <allow pkg="javax"/>
  <allow pkg="org.jspecify.annotations"/>
  <allow pkg="org.slf4j"/>
  <allow pkg="io.ledgerstamp.internal"/>

  <subpackage name="testing">
    <allow pkg="com.sun.net.httpserver"/>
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
    <allow pkg="io.javalin"/>
    <allow pkg="kafka"/>
    <allow pkg="org.apache.avro"/>
    <allow pkg="org.apache.kafka"/>
    <allow pkg="org.bouncycastle"/>
    <allow pkg="org.eclipse.jetty"/>
    <allow pkg="scala"/>
  </subpackage>

  <!-- No Kafka, and no gateway client. -->
  <subpackage name="evidence">
    <allow pkg="io.ledgerstamp.evidence"/>
    <allow class="io.ledgerstamp.ksi.[A-Z].*" regex="true"/>
    <allow pkg="io.ledgerstamp.ledger"/>
    <allow pkg="com.fasterxml.jackson"/>
    <allow pkg="com.github.benmanes.caffeine"/>
    <allow pkg="org.bouncycastle"/>
    <allow pkg="org.rocksdb"/>
  </subpackage>

  <!-- A package's own rules come first. What they do not decide falls to the list that all of them share. -->
  <subpackage name="app">
    <allow pkg="io.ledgerstamp.app.config"/>
    <allow pkg="io.ledgerstamp.evidence.internal.batch"/>
    <allow pkg="io.ledgerstamp.schemas"/>
    <allow pkg="com.fasterxml.jackson"/>
    <allow pkg="io.micrometer"/>
    <allow pkg="org.apache.avro"/>
    <allow pkg="org.apache.kafka.clients"/>
    <allow pkg="org.apache.kafka.common"/>

    <file name="(Application|InstanceStatus)" regex="true">
      <disallow pkg="io.ledgerstamp.app.(audit|doctor|rebuild)" regex="true"/>
      <allow pkg="io.ledgerstamp.app"/>
      <allow pkg="io.ledgerstamp.evidence.internal.(timestamp|trust)" regex="true"/>
      <allow class="io.ledgerstamp.ksi.PublicationsFileSource"/>
    </file>

    <!-- Values are checked by the parsers of the libraries that will get them. -->
    <subpackage name="config">
      <allow class="io.ledgerstamp.ksi.[A-Z].*" regex="true"/>
      <allow class="io.ledgerstamp.evidence.internal.timestamp.AuthorityTrust"/>
      <allow class="io.ledgerstamp.evidence.internal.trust.(CertificateFile|NamedPublisher)" regex="true"/>
      <allow class="io.ledgerstamp.ksi.service.(Endpoint|ServiceOptions)" regex="true"/>
      <allow pkg="io.ledgerstamp.ledger"/>
      <allow class="org.apache.kafka.streams.StreamsConfig"/>
      <allow pkg="org.bouncycastle"/>
    </subpackage>

    <subpackage name="kafka">
      <allow pkg="io.ledgerstamp.evidence.internal.(check|round)" regex="true"/>
      <allow pkg="com.github.benmanes.caffeine"/>
      <subpackage name="source">
        <allow class="io.ledgerstamp.app.kafka.[A-Z].*" regex="true"/>
      </subpackage>
      <subpackage name="(query|streams)" regex="true">
        <allow pkg="io.ledgerstamp.app.kafka"/>
        <allow pkg="org.apache.kafka.streams"/>
        <allow pkg="org.rocksdb"/>
      </subpackage>
    </subpackage>

    <!-- The only package that may call a gateway or an authority. -->
    <subpackage name="anchor">
      <allow class="io.ledgerstamp.ksi.[A-Z].*" regex="true"/>
      <subpackage name="ksi">
        <allow pkg="io.ledgerstamp.app.anchor"/>
        <allow pkg="io.ledgerstamp.evidence.internal.(timestamp|trust)" regex="true"/>
        <allow pkg="io.ledgerstamp.ksi.(internal|service)" regex="true"/>
      </subpackage>
      <subpackage name="rfc3161">
        <allow class="io.ledgerstamp.app.kafka.[A-Z].*" regex="true"/>
        <allow pkg="io.ledgerstamp.evidence.internal.(check|round|timestamp)" regex="true"/>
      </subpackage>
    </subpackage>

    <!-- Nothing of the ledger, and no gateway. -->
    <subpackage name="stamping">
      <allow class="io.ledgerstamp.app.anchor.KsiService"/>
      <allow pkg="io.ledgerstamp.app.kafka"/>
      <allow class="io.ledgerstamp.evidence.internal.check.(RecordCursor|Span)" regex="true"/>
      <allow class="io.ledgerstamp.evidence.internal.(round.BlindedTree|timestamp.HashTree)" regex="true"/>
      <allow class="io.ledgerstamp.ksi.[A-Z].*" regex="true"/>
      <allow pkg="org.apache.kafka.streams"/>
    </subpackage>

    <subpackage name="xrpl">
      <allow pkg="io.ledgerstamp.app.(kafka|stamping|xrpl)" regex="true"/>
      <allow pkg="io.ledgerstamp.ledger"/>
      <allow pkg="com.github.benmanes.caffeine"/>
      <allow pkg="org.apache.kafka.streams"/>
      <subpackage name="proof">
        <disallow pkg="org.apache.kafka.streams"/>
        <allow pkg="io.ledgerstamp.evidence.internal.check"/>
      </subpackage>
      <file name="CtidSearch">
        <allow class="io.ledgerstamp.evidence.internal.check.(RecordCursor|Span|TopicSnapshot)" regex="true"/>
      </file>
      <file name="RestoredIndex">
        <allow class="io.ledgerstamp.evidence.internal.check.(ProgressListener|Scratch|ScratchKey)" regex="true"/>
      </file>
      <!-- Audits and commands use these without a running topology. -->
      <subpackage name="(analytics|ingest|intake|validators)" regex="true">
        <disallow pkg="org.apache.kafka.streams"/>
      </subpackage>
    </subpackage>

    <!-- No Kafka Streams: evidence is checked without a running topology. -->
    <subpackage name="audit">
      <allow class="io.ledgerstamp.app.anchor.(ksi.ConfiguredTrust|rfc3161.RoundsTopic)" regex="true"/>
      <allow class="io.ledgerstamp.app.(audit|kafka).[A-Z].*" regex="true"/>
      <allow pkg="io.ledgerstamp.app.xrpl.(analytics|intake|proof)" regex="true"/>
      <allow class="io.ledgerstamp.ksi.[A-Z].*" regex="true"/>
      <allow pkg="io.ledgerstamp.evidence"/>
      <allow pkg="io.ledgerstamp.ledger"/>
    </subpackage>

    <!-- It writes changelogs through the packages that own their formats. -->
    <subpackage name="rebuild">
      <allow class="io.ledgerstamp.app.anchor.ksi.ConfiguredTrust"/>
      <allow class="io.ledgerstamp.app.audit.(BatchTopics|StampedTopics)" regex="true"/>
      <allow class="io.ledgerstamp.evidence.internal.(timestamp.AuthorityTrust|trust.SigningTerms)" regex="true"/>
      <allow pkg="io.ledgerstamp.app.(kafka|rebuild|stamping|xrpl)" regex="true"/>
      <allow pkg="io.ledgerstamp.evidence.internal.check"/>
    </subpackage>

    <subpackage name="doctor">
      <allow pkg="io.ledgerstamp.app.anchor"/>
      <allow class="io.ledgerstamp.evidence.internal.trust.SandboxMarks"/>
      <allow class="io.ledgerstamp.app.(http.HttpServer|kafka.[A-Z].*|runtime.OutputSchemas|runtime.Pipelines)" regex="true"/>
      <allow class="io.ledgerstamp.ksi.[A-Z].*" regex="true"/>
    </subpackage>

    <subpackage name="runtime">
      <allow pkg="io.ledgerstamp.app.(anchor|kafka|stamping|xrpl)" regex="true"/>
      <allow pkg="org.apache.kafka.streams"/>
    </subpackage>

    <!-- Queries and their answers, but no processor and no store. -->
    <subpackage name="http">
      <disallow class="io.ledgerstamp.app.kafka.query.*Stores" regex="true"/>
      <allow class="io.ledgerstamp.app.anchor.rfc3161.RoundLookup"/>
      <allow pkg="io.ledgerstamp.app.kafka.query"/>
      <allow class="io.ledgerstamp.app.stamping.(ChainBrowser.*|RecordStatus|StampQueries)" regex="true"/>
      <allow class="io.ledgerstamp.app.xrpl.(RecordLookup|index.KeyletIndex|index.HistoryEntry|index.KeyletEntry|index.LedgerRange|proof.[A-Z].*)" regex="true"/>
      <allow pkg="io.ledgerstamp.evidence.internal.(timestamp|trust)" regex="true"/>
      <allow class="io.ledgerstamp.ksi.[A-Z].*" regex="true"/>
      <allow pkg="io.ledgerstamp.ledger"/>
      <allow class="org.apache.kafka.streams.state.HostInfo"/>
      <allow pkg="io.javalin"/>
      <allow pkg="jakarta.servlet"/>
      <allow pkg="org.eclipse.jetty"/>
    </subpackage>
  </subpackage>

  <subpackage name="cli">
    <disallow pkg="io.ledgerstamp.ksi.service"/>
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
