namespace TemporalSql.Tests.EntityFramework;

public sealed class Visit
{
    public int Id { get; set; }

    public DateTime StartsAt { get; set; }

    public DateTime? EndsAt { get; set; }

    public int RoomId { get; set; }

    public int Kind { get; set; }

    public int Price { get; set; }

    public string? Note { get; set; }
}
