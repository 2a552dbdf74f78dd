using System.Diagnostics;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Storage;
using Npgsql;
using TemporalSql.Benchmarks.Statements;

namespace TemporalSql.Benchmarks.Workloads;

/// <summary>
/// Sends a statement through EF Core's command pipeline and its interceptors, as a query does. It reads the rows
/// without materializing them, since a workload has no entity types.
/// </summary>
internal sealed class EntityFrameworkClient : IStatementClient
{
    private readonly NpgsqlDataSource _source;
    private readonly DbContext _context;
    private readonly string _sql;
    private readonly bool _useTransaction;

    public EntityFrameworkClient(NpgsqlDataSource source, string sql, bool useTransaction, bool useTemporalSql)
    {
        DbContextOptionsBuilder options =
            new DbContextOptionsBuilder().UseNpgsql(source.OpenConnection(), contextOwnsConnection: true);
        _context = new DbContext((useTemporalSql ? options.UseTemporalSql() : options).Options);
        _source = source;
        _useTransaction = useTransaction;

        // EF Core passes raw SQL through string.Format.
        _sql = sql.Replace("{", "{{").Replace("}", "}}");
    }

    public (double Milliseconds, long ResultHash) Execute(NpgsqlParameter[] parameters)
    {
        using IDbContextTransaction? transaction = _useTransaction ? _context.Database.BeginTransaction() : null;
        RawSqlCommand command = _context.GetService<IRawSqlCommandBuilder>()
            .Build(_sql, StatementCommands.CloneUsedParameters(_sql, parameters));
        RelationalCommandParameterObject arguments = new(
            _context.GetService<IRelationalConnection>(),
            command.ParameterValues,
            readerColumns: null,
            _context,
            _context.GetService<IRelationalCommandDiagnosticsLogger>(),
            CommandSource.FromSqlQuery);
        long startTimestamp = Stopwatch.GetTimestamp(), hash;
        using (RelationalDataReader reader = command.RelationalCommand.ExecuteReader(arguments))
        {
            hash = StatementCommands.HashResults(reader.DbDataReader, _sql);
        }

        return (Stopwatch.GetElapsedTime(startTimestamp).TotalMilliseconds, hash);
    }

    public async Task<StatementPlan> ExplainAsync(NpgsqlParameter[] parameters)
    {
        await using IDbContextTransaction? transaction =
            _useTransaction ? await _context.Database.BeginTransactionAsync() : null;

        // Explain does not run the query, so its element type is irrelevant.
        return await _context.ExplainTemporalAsync(
            _context.Database.SqlQueryRaw<int>(_sql, StatementCommands.CloneUsedParameters(_sql, parameters)));
    }

    public async ValueTask DisposeAsync()
    {
        await _context.DisposeAsync();
        await _source.DisposeAsync();
    }
}
