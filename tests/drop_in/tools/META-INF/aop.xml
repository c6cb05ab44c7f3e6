<aspectj>
  <weaver options="-Xlint:ignore">
    <include within="post..*"/>
    <include within="tools.Aspects"/>
  </weaver>
  <aspects>
    <aspect name="tools.Aspects"/>
  </aspects>
</aspectj>
