using System.Data;
using System.Data.Common;
using Dapper;

namespace Quickstart;

/// <summary>A query as an application would send it, with no word of TemporalSql in it.</summary>
/// <param name="Title">What it asks.</param>
/// <param name="Text">How it is written.</param>
/// <param name="AskAsync">Runs it for one instant, and returns a digest of the answer.</param>
internal sealed record Example(string Title, string Text, Func<Contender, object, Task<long>> AskAsync)
{
    /// <summary>A Dapper query of the parameter t, whose last column is a whole number.</summary>
    public static Example InSql(string title, string sql) => new(title, sql, async (contender, instant) =>
    {
        DynamicParameters parameters = new();
        parameters.Add("t", instant, instant is DateOnly ? DbType.Date : null);
        await using DbConnection connection = await contender.Source.OpenConnectionAsync();
        IEnumerable<dynamic> rows = await connection.QueryAsync(sql, parameters);
        return rows.Cast<IDictionary<string, object>>().Sum(row => Convert.ToInt64(row.Values.Last(), null));
    });
}
