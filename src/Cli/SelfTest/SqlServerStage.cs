using System.Data.Common;
using System.Xml.Linq;
using TemporalSql.Cli.SqlServer;
using TemporalSql.SqlServer;

namespace TemporalSql.Cli.SelfTest;

/// <summary>The server keeps the plan of a text with parameters, so nothing is prepared.</summary>
internal sealed class SqlServerStage(Session session) : IStage
{
    private const string Version = """
        select concat(N'SQL Server ', convert(nvarchar(128), serverproperty('ProductVersion')), N', ',
                      convert(nvarchar(128), serverproperty('Edition')), N', compatibility level ',
                      d.compatibility_level, N', ', d.collation_name collate database_default)
        from sys.databases d
        where d.name = db_name()
        """;

    private static readonly XNamespace Showplan = "http://schemas.microsoft.com/sqlserver/2004/07/showplan";

    public DbConnection Connection => session.Connection;

    public string Rollback => "if @@trancount > 0 rollback";

    public string TimeType => "datetime2";

    /// <summary>GENERATE_SERIES needs SQL Server 2022, so each number is put together from its digits.</summary>
    public string Numbers(int count)
    {
        const string Digits = "(values (0), (1), (2), (3), (4), (5), (6), (7), (8), (9))";
        string[] places = [.. $"{count - 1}".Select((_, place) => $"d{place}")];
        string number = places.Aggregate("convert(bigint, 0)", (sum, place) => $"({sum} * 10 + {place}.n)");
        string tables = string.Join(" cross join ", places.Select(place => $"{Digits} {place} (n)"));
        return $"(select {number} + 1 from {tables} where {number} < {count}) numbers (i)";
    }

    public string AddMinutes(string time, string minutes) => $"dateadd(minute, convert(int, {minutes}), {time})";

    public string UpdateStatistics(string table) => $"update statistics {table}";

    public string CreateIndex(string table, string layout) => $"""
        exec temporalsql.create_index
            '{table}', 's', 'e', @layout = '{layout}', @type_column = 'room', @weight_column = 'price'
        """;

    public string Verify(string index) => $"exec temporalsql.verify '{index}'";

    public string DropIndex(string index) => $"exec temporalsql.drop_index '{index}'";

    public async Task<string> DescribeAsync() => (await session.ListAsync(Version, row => row.GetString(0)))[0];

    public async Task<bool> InstallIfMissingAsync()
    {
        bool isMissing = !await session.IsInstalledAsync();
        await (isMissing ? session.ExecuteAsync(Scripts.Install) : Task.CompletedTask);
        return isMissing;
    }

    public Task<List<T>> ListAsync<T>(string sql, Func<DbDataReader, T> read, params (string, object?)[] values) =>
        session.ListAsync(sql, read, values);

    /// <summary>The plan comes as a further result, after the query's own.</summary>
    public async Task<List<Access>> ExplainAsync(string sql, params (string, object?)[] values)
    {
        List<object> rows =
            await ListAsync($"set statistics xml on; {sql}; set statistics xml off", row => row[0], values);
        return [.. rows.OfType<string>().SelectMany(plan => Accesses(XDocument.Parse(plan)))];
    }

    private static IEnumerable<Access> Accesses(XDocument plan) =>
        from step in plan.Descendants(Showplan + "RelOp")
        from target in step.Elements().Elements(Showplan + "Object")
        select new Access(
            $"{(string?)step.Attribute("PhysicalOp")} of {(string?)target.Attribute("Table")}",
            step.Elements(Showplan + "RunTimeInformation").Elements()
                .Sum(thread => (long?)(thread.Attribute("ActualRowsRead") ?? thread.Attribute("ActualRows")) ?? 0));
}
