using System.Data.Common;
using TemporalSql.Relational.Dialects;

namespace TemporalSql.Provider;

/// <summary>How a package that knows no database, such as the one for EF Core, reaches the package that does.</summary>
internal interface IDriver
{
    IMigrationDialect Migrations { get; }

    /// <summary>The pool that a connection draws on; null if that cannot be told.</summary>
    DbDataSource? GetDataSource(DbConnection connection);

    Engine CreateEngine(DbDataSource source, TemporalSqlOptions options);
}
