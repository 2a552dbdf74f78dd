using System.Diagnostics.CodeAnalysis;
using TemporalSql.Provider;

namespace TemporalSql.EntityFrameworkCore;

/// <summary>Finds the database's package at run time, so that this one need not bring every driver along.</summary>
internal static class Drivers
{
    public const string NpgsqlProvider = "Npgsql.EntityFrameworkCore.PostgreSQL";
    public const string SqlServerProvider = "Microsoft.EntityFrameworkCore.SqlServer";

    // The trimmer keeps a type whose name it can read in the call.
    private static readonly Lazy<IDriver> Postgres = new(() =>
        Create(Type.GetType("TemporalSql.Postgres.PostgresDriver, TemporalSql.Postgres"), "Postgres", "PostgreSQL"));

    private static readonly Lazy<IDriver> SqlServer = new(() => Create(
        Type.GetType("TemporalSql.SqlServer.SqlServerDriver, TemporalSql.SqlServer"), "SqlServer", "SQL Server"));

    /// <summary>Null for another database's provider, such as a test's SQLite, which is left alone.</summary>
    public static IDriver? For(string? provider) => provider switch
    {
        NpgsqlProvider => Postgres.Value,
        SqlServerProvider => SqlServer.Value,
        _ => null,
    };

    private static IDriver Create(
        [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicParameterlessConstructor)] Type? type,
        string package,
        string database) => type is null
            ? throw new InvalidOperationException(
                $"TemporalSql's support for {database} is missing. Add the package TemporalSql.{package}.")
            : (IDriver)Activator.CreateInstance(type)!;
}
