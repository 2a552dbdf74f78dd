<linker>
  <assembly fullname="TemporalSql.Provider">
    <type fullname="TemporalSql.Provider.Ado.Explanation">
      <method signature="System.Boolean get_IsUntrimmed()" body="stub" value="false" />
    </type>
  </assembly>
</linker>
