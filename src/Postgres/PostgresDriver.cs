using System.Data.Common;
using TemporalSql.Postgres.Driver;
using TemporalSql.Postgres.Management;
using TemporalSql.Provider;
using TemporalSql.Provider.Execution;
using TemporalSql.Relational.Dialects;
using TemporalSql.Relational.Types;

namespace TemporalSql.Postgres;

/// <summary>Builds engines on Npgsql. The package for EF Core finds this class by its name.</summary>
internal sealed class PostgresDriver : IDriver
{
    static PostgresDriver() => Ordinals.MapsInfinities = () => ConstantEvaluator.MapsInfinities;

    public IMigrationDialect Migrations { get; } = new PostgresMigrations();

    public DbDataSource? GetDataSource(DbConnection connection) =>
        NpgsqlInternals.GetDataSource((Npgsql.NpgsqlConnection)connection);

    public Engine CreateEngine(DbDataSource source, TemporalSqlOptions options)
    {
        EntityFrameworkGuard guard = new();
        return new(source, new PostgresDialect(options.PrepareStatements, source.ConnectionString), options, Wrap);

        TemporalConnection Wrap(DbConnection connection, Session session)
        {
            guard.Check();
            return connection is Npgsql.NpgsqlConnection
                ? new NpgsqlConnection(connection, session, guard)
                : throw new ArgumentException(
                    $"A {connection.GetType().Name} cannot be used with PostgreSQL. Pass an NpgsqlConnection.",
                    nameof(connection));
        }
    }
}
