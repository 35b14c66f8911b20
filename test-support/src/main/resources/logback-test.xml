<configuration>
  <appender name="stderr" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <pattern>%d{HH:mm:ss.SSS} %-5level [%thread] %logger{0}: %msg%n%ex{8}</pattern>
    </encoder>
  </appender>
  <logger name="io.ledgerstamp" level="${test.log:-WARN}"/>
  <root level="${test.log.libraries:-ERROR}">
    <appender-ref ref="stderr"/>
  </root>
</configuration>
