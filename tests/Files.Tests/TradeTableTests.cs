namespace LsvStream.Files.Tests;

public sealed class TradeTableTests
{
    [Fact]
    public void A_table_gives_the_same_trades_as_their_messages()
    {
        var table = Load.Text("""
        ID;Pair;Product;Notional;Expiry;Upper;PayoutCurrency;Touched;Side;Strike;Target;LastPayment;Fixings;Past Fixings
        #12;EUR/USD;No-Touch;1.000.000;18.03.2026;1,250;eur;yes;;;;;;
        T 2;EURUSD;TARN;(500.000);;;;;Sell;1,105;0,05;Exact;14/02/2025, 3/4/2025 | 14 May 2025;14/02/2025=1,05
        """);
        var messages = Load.Text("""
            {"id":"#12","pair":"EURUSD","product":"noTouch","notional":1e6,"expiry":"2026-03-18","upper":1.25,
             "payoutCurrency":"EUR","touched":true}
            {"id":"T 2","pair":"EURUSD","product":"tarn","notional":-5e5,"side":"sell","strike":1.105,"target":0.05,
             "lastPayment":"exact","fixings":["2025-02-14","2025-04-03","2025-05-14"],"pastFixings":{"2025-02-14":1.05}}
            """);

        Assert.Equal(messages.Json(), table.Json());
    }

    [Theory]
    [InlineData("total")]
    [InlineData("# 7")]
    [InlineData("spot")]
    [InlineData("Zürich €")]
    public void No_id_makes_a_trade_pass_for_a_remark(string id) => Assert.Equal(
        id,
        Load.Text($"id,pair,product,notional,expiry,upper\n{id},EURUSD,noTouch,1,2026-03-18,1.3")
            .Value.Trades.Single().Id);

    [Theory]
    [InlineData("knockOut", "#REF!", "in:2: In column 'knockOut', '#REF!' is not a number")]
    [InlineData("knockOut", "-1", "in:2: Trade 'a': 'knockOut' must be positive")]
    [InlineData("pastFixings", "2025-04-14", "is not a date and a rate")]
    [InlineData("knockOutLevel", "1.3", "in:2: Trade 'a': 'knockOutLevel' reads like a term")]
    public void A_bad_term_is_refused_and_never_dropped(string column, string cell, string message) => Assert.Contains(
        message,
        Load.Text(
            $"id,pair,product,notional,side,strike,fixings,{column}\na,EURUSD,accumulator,1,buy,1.1,2025-04-14,{cell}")
            .Failure?.Message);

    [Fact]
    public void Lists_by_fixing_and_a_cut_have_columns_too()
    {
        var table = Load.Text("""
            id,pair,product,side,fixings,strikes,notionals,cut
            a,EURUSD,accumulator,buy,2025-04-14;2025-05-14,1.1;1.2,5|6,16:00 Europe/London
            """);
        var message = Load.Text("""
            {"id":"a","pair":"EURUSD","product":"accumulator","side":"buy","fixings":["2025-04-14","2025-05-14"],
             "strike":1.1,"strikes":[1.1,1.2],"notional":5,"notionals":[5,6],"cut":"16:00 Europe/London"}
            """);

        Assert.Equal(message.Json(), table.Json());
    }

    [Fact]
    public void A_misspelt_date_in_a_list_is_refused() => Assert.Contains(
        "not a list of dates",
        Load.Text("id,pair,product,notional,side,strike,fixings\na,EURUSD,accumulator,1,buy,1.1,2025-04-14;2025-0514")
            .Failure?.Message);

    [Fact]
    public void Other_columns_are_labels_or_terms_as_they_are_in_a_message()
    {
        const string Header =
            "id,pair,product,notional,optionType,strike,expiry,side,Book,Note,Note,upper,Target (pips)";
        const string Row = "v,EURUSD,vanilla,5,call,1.1,2026-02-10,sell,G10,a,b";

        var trade = Load.Text($"{Header}\n{Row},,").Value.Trades.Single();

        Assert.Equal(-5, trade.Size);
        Assert.Equal(["a", "b", "G10"], trade.Labels!.Values);
        Assert.Contains("'upper' is not a term of vanilla", Load.Text($"{Header}\n{Row},1.2,").Failure?.Message);
        Assert.Contains("cannot be in pips", Load.Text($"{Header}\n{Row},,500").Failure?.Message);
    }
}
