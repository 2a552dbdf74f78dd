using Microsoft.SqlServer.TransactSql.ScriptDom;

namespace TemporalSql.SqlServer.Tests.Support;

/// <summary>Parses by the grammar of SQL Server 2019, the oldest that is supported.</summary>
public static class TSql
{
    public static TSqlStatement[] Statements(string sql)
    {
        TSqlFragment script = new TSql150Parser(initialQuotedIdentifiers: true)
            .Parse(new StringReader(sql), out IList<ParseError> errors);
        Assert.True(errors.Count == 0, string.Concat(errors.Select(error =>
            $"{error.Message} Near: {sql[Math.Max(0, error.Offset - 80)..Math.Min(sql.Length, error.Offset + 80)]}")));
        return [.. ((TSqlScript)script).Batches.SelectMany(batch => batch.Statements)];
    }
}
