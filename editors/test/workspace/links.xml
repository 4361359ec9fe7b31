<links xmlns="http://example.com/acme-links">
  <link>
    <name>eth0</name>
    <mtu>9000</mtu>
  </link>
</links>
