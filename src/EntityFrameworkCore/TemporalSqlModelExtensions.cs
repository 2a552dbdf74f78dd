using System.Diagnostics.CodeAnalysis;
using System.Linq.Expressions;
using Microsoft.EntityFrameworkCore.Metadata.Builders;
using TemporalSql.EntityFrameworkCore.Modeling;
using static System.Diagnostics.CodeAnalysis.DynamicallyAccessedMemberTypes;

namespace TemporalSql;

/// <summary>
/// Declares temporal indexes in the model, for migrations and <c>EnsureCreated</c> to create. The context must call
/// <c>UseTemporalSql</c>. Providers other than those for PostgreSQL and SQL Server ignore them.
/// </summary>
public static class TemporalSqlModelExtensions
{
    // What EF Core's builders ask the trimmer to keep of an entity type.
    private const DynamicallyAccessedMemberTypes EntityMembers = PublicConstructors | NonPublicConstructors
        | PublicProperties | NonPublicProperties | PublicFields | NonPublicFields | Interfaces;

    /// <summary>Indexes a start and an end. A later call with the same two, or the same name, adds options.</summary>
    /// <param name="entity">The entity type.</param>
    /// <param name="start">Its start, as in <c>b => b.StartsAt</c>.</param>
    /// <param name="end">Its end.</param>
    /// <param name="name">The index's name, which also tells apart two indexes on the same bounds.</param>
    public static TemporalIndexBuilder<TEntity> HasTemporalIndex<[DynamicallyAccessedMembers(EntityMembers)] TEntity>(
        this EntityTypeBuilder<TEntity> entity,
        Expression<Func<TEntity, object?>> start,
        Expression<Func<TEntity, object?>> end,
        string? name = null)
        where TEntity : class => entity.HasTemporalIndex(PropertyPath.Of(start), PropertyPath.Of(end), name);

    /// <summary>
    /// Indexes one property on PostgreSQL: a range, or a start alone. With a start alone, a row holds until the next
    /// start of its partition key.
    /// </summary>
    /// <param name="entity">The entity type.</param>
    /// <param name="range">Its range or its start, as in <c>b => b.During</c> or <c>q => q.QuotedAt</c>.</param>
    /// <param name="name">The index's name, which also tells apart two indexes on the same property.</param>
    public static TemporalIndexBuilder<TEntity> HasTemporalIndex<[DynamicallyAccessedMembers(EntityMembers)] TEntity>(
        this EntityTypeBuilder<TEntity> entity, Expression<Func<TEntity, object?>> range, string? name = null)
        where TEntity : class => entity.HasTemporalIndex(PropertyPath.Of(range), null, name);

    /// <summary>Indexes properties by their names, which may be those of shadow properties.</summary>
    /// <param name="entity">The entity type.</param>
    /// <param name="start">Its start, or its one range.</param>
    /// <param name="end">Its end; null for a range or a start alone.</param>
    /// <param name="name">The index's name, which also tells apart two indexes on the same bounds.</param>
    public static TemporalIndexBuilder<TEntity> HasTemporalIndex<[DynamicallyAccessedMembers(EntityMembers)] TEntity>(
        this EntityTypeBuilder<TEntity> entity, string start, string? end = null, string? name = null)
        where TEntity : class
    {
        ArgumentNullException.ThrowIfNull(entity);
        return new(entity.Metadata, start, end, name);
    }

    /// <inheritdoc cref="HasTemporalIndex{TEntity}(EntityTypeBuilder{TEntity}, string, string?, string?)" />
    public static TemporalIndexBuilder<object> HasTemporalIndex(
        this EntityTypeBuilder entity, string start, string? end = null, string? name = null)
    {
        ArgumentNullException.ThrowIfNull(entity);
        return new(entity.Metadata, start, end, name);
    }

    /// <summary>Indexes a start and an end of an owned type, on whichever table holds it.</summary>
    /// <param name="owned">The owned type.</param>
    /// <param name="start">Its start, as in <c>b => b.StartsAt</c>.</param>
    /// <param name="end">Its end.</param>
    /// <param name="name">The index's name, which also tells apart two indexes on the same bounds.</param>
    public static TemporalIndexBuilder<TOwned> HasTemporalIndex<
        [DynamicallyAccessedMembers(EntityMembers)] TOwner, [DynamicallyAccessedMembers(EntityMembers)] TOwned>(
        this OwnedNavigationBuilder<TOwner, TOwned> owned,
        Expression<Func<TOwned, object?>> start,
        Expression<Func<TOwned, object?>> end,
        string? name = null)
        where TOwner : class
        where TOwned : class
    {
        ArgumentNullException.ThrowIfNull(owned);
        return new(owned.OwnedEntityType, PropertyPath.Of(start), PropertyPath.Of(end), name);
    }

    /// <summary>Indexes properties of an owned type by their names.</summary>
    /// <param name="owned">The owned type.</param>
    /// <param name="start">Its start, or its one range.</param>
    /// <param name="end">Its end; null for a range or a start alone.</param>
    /// <param name="name">The index's name, which also tells apart two indexes on the same bounds.</param>
    public static TemporalIndexBuilder<object> HasTemporalIndex(
        this OwnedNavigationBuilder owned, string start, string? end = null, string? name = null)
    {
        ArgumentNullException.ThrowIfNull(owned);
        return new(owned.OwnedEntityType, start, end, name);
    }
}
