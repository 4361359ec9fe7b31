<chassis xmlns="urn:example:chassis">
  <profile xmlns="urn:example:cooling">
    <name>quiet</name>
    <full-at>75</full-at>
  </profile>
  <fan xmlns="urn:example:cooling">
    <slot>1</slot>
    <profile>quiet</profile>
    <airflow>front-to-back</airflow>
  </fan>
</chassis>
