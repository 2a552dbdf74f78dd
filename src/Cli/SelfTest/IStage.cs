using System.Data.Common;

namespace TemporalSql.Cli.SelfTest;

/// <summary>One step of a plan on a table or an index, with the rows that it read, kept or not.</summary>
internal sealed record Access(string Description, long Rows);

/// <summary>What differs between the databases in a self-test. The rest is SQL that both take.</summary>
internal interface IStage
{
    DbConnection Connection { get; }

    /// <summary>Rolls the transaction back, unless an error has done so.</summary>
    string Rollback { get; }

    /// <summary>The type of a time with no zone.</summary>
    string TimeType { get; }

    /// <summary>A table for FROM, whose column <c>i</c> counts from 1.</summary>
    string Numbers(int count);

    string AddMinutes(string time, string minutes);

    string UpdateStatistics(string table);

    /// <summary>Indexes <c>s</c> and <c>e</c>, with <c>room</c> as the type and <c>price</c> as the weight.</summary>
    string CreateIndex(string table, string layout);

    /// <summary>Returns the columns <c>part</c>, <c>ok</c> and <c>detail</c>.</summary>
    string Verify(string index);

    string DropIndex(string index);

    /// <summary>The server's version, and settings that bear on the results. It names nothing of the user's.</summary>
    Task<string> DescribeAsync();

    /// <summary>False if TemporalSql was there already, in which case it is left as it is.</summary>
    Task<bool> InstallIfMissingAsync();

    /// <summary>Runs a statement, whose parameters are named with @, in the connection's transaction.</summary>
    Task<List<T>> ListAsync<T>(string sql, Func<DbDataReader, T> read, params (string, object?)[] values);

    /// <summary>Runs a query, and tells what it read.</summary>
    Task<List<Access>> ExplainAsync(string sql, params (string, object?)[] values);
}
