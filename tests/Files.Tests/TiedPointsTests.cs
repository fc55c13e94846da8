using LsvStream.Domain.Quotes;

namespace LsvStream.Files.Tests;

public class TiedPointsTests
{
    private const string Market = """
        {"type":"fxForward","time":"2025-02-10T12:00:05Z","pair":"USDJPY","tenor":"1Y","points":-588}
        {"type":"fxSpot","time":"2025-02-10T11:00:00Z","pair":"USDJPY","rate":149}
        {"type":"fxSpot","time":"2025-02-10T12:00:00Z","pair":"USDJPY","rate":150}

        """;

    [Fact]
    public void Points_at_the_markets_own_spot_are_left_as_they_came() => Assert.Null(TiedSpot(Market));

    [Fact]
    public void Points_keep_the_spot_of_their_time_when_a_later_tick_follows() => Assert.Equal(
        150, TiedSpot(Market + """{"type":"fxSpot","time":"2025-02-10T13:00:00Z","pair":"USDJPY","rate":151}"""));

    [Fact]
    public void Points_keep_the_files_spot_when_a_flag_replaces_it() =>
        Assert.Equal(150, TiedSpot(Market, new() { Spot = 151 }));

    private static double? TiedSpot(string text, FileHints? hints = null) =>
        Load.Text(text, hints).Value.Market().Value.Quotes.OfType<FxForwardQuote>().Single().Spot;
}
