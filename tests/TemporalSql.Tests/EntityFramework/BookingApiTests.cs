using System.Net;
using BookingApi;
using Microsoft.AspNetCore.Mvc.Testing;

namespace TemporalSql.Tests.EntityFramework;

[Collection(Server.SecondCollection)]
public sealed class BookingApiTests(Server server)
{
    [Fact]
    public async Task Sample_BooksRefusesAndCancels()
    {
        string database = await server.Postgres.CreateDatabaseAsync();
        await using WebApplicationFactory<BookingContext> app = new WebApplicationFactory<BookingContext>()
            .WithWebHostBuilder(host => host
                .UseSetting("ConnectionStrings:Bookings", database)
                .UseSetting("Logging:LogLevel:Default", "None"));
        using HttpClient client = app.CreateClient();
        DateTimeOffset noon = new(2030, 1, 1, 12, 0, 0, TimeSpan.FromHours(2));
        const string Day = "?from=2030-01-01T00:00Z&to=2030-01-02T00:00Z";
        async Task<HttpStatusCode> BookAsync(int room, string guest, int from, int to)
        {
            NewBooking booking = new(room, guest, noon.AddHours(from), noon.AddHours(to));
            return (await client.PostAsJsonAsync("/bookings", booking)).StatusCode;
        }

        Assert.Equal(HttpStatusCode.Created, await BookAsync(1, "first", 0, 2));
        Assert.Equal(HttpStatusCode.Conflict, await BookAsync(1, "clash", 1, 3));
        Assert.Equal(HttpStatusCode.Created, await BookAsync(1, "next", 2, 3));
        Assert.Equal(HttpStatusCode.Created, await BookAsync(2, "beside", 1, 3));
        Assert.Equal(HttpStatusCode.BadRequest, await BookAsync(2, "backward", 9, 8));

        async Task<bool> MemoryAnswersAsync() =>
            (await client.GetStringAsync("/bookings/plan" + Day)).StartsWith("Memory", StringComparison.Ordinal);

        for (int attempt = 0; !await MemoryAnswersAsync(); attempt++, await Task.Delay(50))
        {
            Assert.InRange(attempt, 0, 1000);
        }

        Booking[] all = (await client.GetFromJsonAsync<Booking[]>("/bookings" + Day))!;
        Assert.Equal(["first", "beside", "next"], all.Select(booking => booking.Guest));
        Assert.Equal(HttpStatusCode.NoContent, (await client.DeleteAsync($"/bookings/{all[0].Id}")).StatusCode);
        Assert.Equal(
            "next", Assert.Single((await client.GetFromJsonAsync<Booking[]>($"/bookings{Day}&room=1"))!).Guest);
    }
}
