using System.Linq.Expressions;
using System.Runtime.CompilerServices;
using Microsoft.EntityFrameworkCore.Metadata;
using TemporalSql.EntityFrameworkCore.Modeling;
using TemporalSql.Relational.Dialects;

namespace TemporalSql;

/// <summary>
/// Sets the optional arguments of <c>create_index</c> for an index in the model. A string names a property, which
/// may be a shadow property, or with dots one of an owned or complex type.
/// </summary>
/// <typeparam name="TEntity">The entity type.</typeparam>
public sealed class TemporalIndexBuilder<TEntity>
{
    private readonly IMutableEntityType _entity;
    private readonly string _annotation;

    internal TemporalIndexBuilder(IMutableEntityType entity, string start, string? end, string? name)
    {
        SetupCheck.RequireUseTemporalSql(entity);
        _entity = entity;
        _annotation = ModelIndexes.AnnotationPrefix + (name ?? (end is null ? start : $"{start},{end}"));
        Set(index => index with
        {
            Start = Given(start),
            End = end is null ? null : Given(end),
            Name = name is null ? index.Name : Given(name),
        });
    }

    /// <summary>Names the index, for caches and SQL. By default it has its table's name, with <c>_time</c>.</summary>
    public TemporalIndexBuilder<TEntity> HasName(string name) => Set(index => index with { Name = Given(name) });

    /// <summary>Sets the layout; by default it is chosen from a sample of the table.</summary>
    public TemporalIndexBuilder<TEntity> HasLayout(IndexLayout layout) => Enum.IsDefined(layout)
        ? Set(index => index with { Layout = layout.ToString().ToLowerInvariant() })
        : throw new ArgumentOutOfRangeException(
            nameof(layout), layout, $"Pass one of {string.Join(", ", Enum.GetNames<IndexLayout>())}.");

    /// <summary>Sets bounds <c>[]</c>, where a row includes its end; by default it stops before it.</summary>
    public TemporalIndexBuilder<TEntity> IncludesEnd(bool includes = true) =>
        Set(index => index with { Bounds = includes ? "[]" : "[)" });

    /// <summary>Names what queries often fix: <c>b => b.Room</c>, or <c>b => new { b.Hotel, b.Room }</c>.</summary>
    public TemporalIndexBuilder<TEntity> PartitionBy(Expression<Func<TEntity, object?>> properties) =>
        PartitionBy(PropertyPath.AllOf(properties));

    /// <summary>Names what queries often fix, such as a room.</summary>
    public TemporalIndexBuilder<TEntity> PartitionBy(params string[] properties)
    {
        ArgumentNullException.ThrowIfNull(properties);
        string[] given = Array.ConvertAll(properties, property => Given(property, nameof(properties)));
        return Set(index => index with { PartitionBy = given });
    }

    /// <summary>Names a number that queries limit together with time.</summary>
    public TemporalIndexBuilder<TEntity> HasValue(Expression<Func<TEntity, object?>> property) =>
        HasValue(PropertyPath.Of(property));

    /// <summary>Names a number that queries limit together with time.</summary>
    public TemporalIndexBuilder<TEntity> HasValue(string property) =>
        Set(index => index with { Value = Given(property) });

    /// <summary>Names what top-k queries group rows by.</summary>
    public TemporalIndexBuilder<TEntity> HasType(Expression<Func<TEntity, object?>> property) =>
        HasType(PropertyPath.Of(property));

    /// <summary>Names what top-k queries group rows by.</summary>
    public TemporalIndexBuilder<TEntity> HasType(string property) =>
        Set(index => index with { Type = Given(property) });

    /// <summary>Names what top-k queries rank rows by.</summary>
    public TemporalIndexBuilder<TEntity> HasWeight(Expression<Func<TEntity, object?>> property) =>
        HasWeight(PropertyPath.Of(property));

    /// <summary>Names what top-k queries rank rows by.</summary>
    public TemporalIndexBuilder<TEntity> HasWeight(string property) =>
        Set(index => index with { Weight = Given(property) });

    /// <summary>Keeps a summary from which counts need not visit their rows. For PostgreSQL only.</summary>
    public TemporalIndexBuilder<TEntity> HasCountSummary(bool summary = true) =>
        Set(index => index with { CountSummary = summary });

    /// <summary>
    /// With false, leaves out the generated SQL functions, so that the index serves only the provider and has no side
    /// tables. SQL Server ignores this.
    /// </summary>
    public TemporalIndexBuilder<TEntity> HasFunctions(bool functions = true) =>
        Set(index => index with { Functions = functions });

    /// <summary>
    /// Has a migration build the index while the table's writers carry on, outside the migration's transaction.
    /// Scripts and SQL Server ignore this.
    /// </summary>
    public TemporalIndexBuilder<TEntity> IsCreatedOnline(bool online = true) =>
        Set(index => index with { Online = online });

    /// <summary>Tracks the table's changes, as a cache needs.</summary>
    public TemporalIndexBuilder<TEntity> TrackChanges(bool track = true) =>
        Set(index => index with { TrackChanges = track, Retention = null });

    /// <summary>Tracks the table's changes, as a cache needs.</summary>
    /// <param name="retention">How long a cache may lag without reloading. SQL Server goes by its own setting.</param>
    public TemporalIndexBuilder<TEntity> TrackChanges(TimeSpan retention)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(retention, TimeSpan.Zero);
        return Set(index => index with { TrackChanges = true, Retention = retention });
    }

    private static string Given(string value, [CallerArgumentExpression(nameof(value))] string? name = null)
    {
        ArgumentException.ThrowIfNullOrEmpty(value, name);
        return value;
    }

    private TemporalIndexBuilder<TEntity> Set(Func<IndexArguments, IndexArguments> change)
    {
        IndexArguments index = _entity.FindAnnotation(_annotation) is { } known ? IndexText.Read(known.Value) : new();
        _entity.SetAnnotation(_annotation, IndexText.Write(change(index)));
        return this;
    }
}
