using System.Data;
using System.Data.Common;
using System.Reflection;
using Dapper;
using Microsoft.Data.SqlClient;
using TemporalSql.Provider.Caching;
using TemporalSql.Provider.Execution;
using TemporalSql.Provider.Operators;
using TemporalSql.Provider.Planning;
using TemporalSql.Relational.Analysis;
using TemporalSql.Relational.Catalog;
using TemporalSql.SqlServer.Rewriting;

namespace TemporalSql.SqlServer.Tests.Support;

/// <summary>An application's statement, held against one index.</summary>
internal sealed class Statement
{
    public Statement(Design design, string sql, IndexDefinition? index = null)
    {
        SqlServerTable table = new()
        {
            Index = index ?? design.Definition,
            History = design.History,
            KeyIndex = design.Table + "_key",
            UnsupportedReason = null,
            Sample = BoundSample.None,
        };
        Bound = new(
            new(StatementParser.Parse(sql), new()), new(CatalogEntry.FromIndexes([table])), new SqlServerStatements());
    }

    public BoundStatement Bound { get; }

    public string Reason => Bound.Reason.Message;

    public string Rewritten => Bound.Windows.Length > 0
        ? Bound.GetAlternatives(-1)[0].Statements!.Single().Text
        : throw new InvalidOperationException(Reason);

    /// <summary>
    /// The parameters that Dapper really makes of an object's properties. The connection has no string, so it goes
    /// nowhere.
    /// </summary>
    public static SqlCommand ByDapper(object values)
    {
        Capture capture = new(values);
        using SqlConnection nowhere = new();
        Assert.Throws<InvalidOperationException>(() => nowhere.Execute("select @from, @to", capture));
        return capture.Command!;
    }

    /// <summary>The first column of the cache's answer; null if the database must answer.</summary>
    public object[]? FromMemory(TableView view, SqlCommand command, Type? first = null)
    {
        using DataTable described = new() { Columns = { { "first", first ?? typeof(int) } } };
        object[] arguments = [described.CreateDataReader(), view.Store.Index];
        ResultShape shape = (ResultShape)Activator.CreateInstance(
            typeof(ResultShape), BindingFlags.Instance | BindingFlags.NonPublic, null, arguments, null)!;

        SingleTableSelect? select = Bound.FindSelect(0, view.Store.Index);
        OperandEvaluator operands = new(new SqlServerStatements(), command.Parameters);
        string obstacle = "";
        using DbDataReader? reader = CachePlan.Read(select, operands, ref obstacle) is (BoundSelect question, var rest)
            ? CachedSelectExecutor.TryExecute(
                new(select!, question, rest, new CachePath(null!), default), view, shape, singleRow: false)
            : null;
        return reader is null ? null : [.. reader.Cast<IDataRecord>().Select(row => row[0])];
    }

    private sealed class Capture(object values) : DynamicParameters(values), SqlMapper.IDynamicParameters
    {
        public SqlCommand? Command { get; private set; }

        void SqlMapper.IDynamicParameters.AddParameters(IDbCommand command, SqlMapper.Identity identity)
        {
            AddParameters(command, identity);
            Command = ((SqlCommand)command).Clone();
        }
    }
}
