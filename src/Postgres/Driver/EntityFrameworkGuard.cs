using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;

namespace TemporalSql.Postgres.Driver;

/// <summary>
/// Stops EF Core from taking a wrapped connection. Npgsql's provider casts connections and readers to the driver's
/// types, so SaveChanges would write its rows and then fail. EF Core does not announce itself, so only the caller's
/// name can tell.
/// </summary>
internal sealed class EntityFrameworkGuard
{
    private const string ProviderStorage = "Npgsql.EntityFrameworkCore.PostgreSQL.Storage.";
    private const string CoreConnection = "Microsoft.EntityFrameworkCore.Storage.RelationalConnection";

    // A stack walk takes tens of microseconds, and a configuration error shows in the first calls.
    private const int MaxCheckCount = 1000;

    private static readonly bool IsProviderDeployed = Type.GetType(
        "Microsoft.EntityFrameworkCore.NpgsqlDbContextOptionsBuilderExtensions, Npgsql.EntityFrameworkCore.PostgreSQL")
        is not null;

    // Not exact under contention, and need not be.
    private int _remainingChecks = IsProviderDeployed ? MaxCheckCount : 0;

    /// <exception cref="InvalidOperationException">EF Core is the caller.</exception>
    public void Check()
    {
        if (_remainingChecks <= 0)
        {
            return;
        }

        if (FindCallerTypeName() is { } caller
            && (caller == CoreConnection || caller.StartsWith(ProviderStorage, StringComparison.Ordinal)))
        {
            throw new InvalidOperationException(
                "EF Core needs Npgsql's own data source or connection, and was given TemporalSql's wrapper. Add the "
                + "package TemporalSql.EntityFrameworkCore, and with db for the TemporalDataSource write: "
                + "options.UseNpgsql(db.Inner).UseTemporalSql(db). For a connection, pass the NpgsqlConnection "
                + "unwrapped and call UseTemporalSql.");
        }

        _remainingChecks--;
    }

    /// <summary>Only the nearest counts, since code that EF Core calls may well use the wrapper.</summary>
    [UnconditionalSuppressMessage("Trimming", "IL2026", Justification = "A frame with no name is passed over.")]
    private static string? FindCallerTypeName() => new StackTrace().GetFrames()
        .Select(frame => frame.GetMethod()?.DeclaringType)
        .FirstOrDefault(type => type is not null && !IsWrapper(type))?.FullName;

    private static bool IsWrapper(Type type) => type.Assembly == typeof(EntityFrameworkGuard).Assembly
        || type.Assembly == typeof(TemporalDataSource).Assembly
        || type == typeof(System.Data.Common.DbDataSource);
}
