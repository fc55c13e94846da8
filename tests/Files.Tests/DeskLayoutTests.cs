using System.Text;
using LsvStream.Domain.Primitives;
using LsvStream.Files.Names;

namespace LsvStream.Files.Tests;

/// <summary>A small file for each layout that desks keep, with what it must give.</summary>
public sealed class DeskLayoutTests
{
    public static TheoryData<string, string?, string> Readable => new()
    {
        {
            "01-clp-points-in-pesos.csv", "USDCLP",
            "spot 940; 1M ATM 0.121; 1M 25RR 0.015; 1M 25BF 0.003; 1M forward 0.6; CLP 1M deposit 0.052; "
            + "6M ATM 0.123; 6M 25RR 0.018; 6M 25BF 0.004; 6M forward 4.1; CLP 6M deposit 0.052; "
            + "1Y ATM 0.125; 1Y 25RR 0.02; 1Y 25BF 0.005; 1Y forward 9.4; CLP 1Y deposit 0.052"
        },
        {
            "02-long-delta-point-column.csv", "USDCNH",
            "1M 25P 0.051; 1M ATM 0.051; 1M 25C 0.055; 3M 25P 0.0535; 3M ATM 0.054; 3M 25C 0.0595"
        },
        {
            "03-side-by-side-grids.csv", "USDCLP",
            "1M ATM 0.12; 1M 25RR 0.016; 1M 25BF 0.003; 1Y ATM 0.124; 1Y 25RR 0.02; 1Y 25BF 0.005"
        },
        {
            "04-chinese-terminal-headers.csv", "EURUSD",
            "1M ATM 0.074; 1M 25RR -0.0035; 1M 25BF 0.0012; 1Y ATM 0.077; 1Y 25RR -0.008; 1Y 25BF 0.0027"
        },
        {
            "05-ticker-history-wide.csv", "USDZAR",
            "1M ATM 0.126; 1M 25RR 0.017; 1M 25BF 0.0035; spot 18.31; 1M forward 455; "
            + "1M ATM 0.124; 1M 25RR 0.016; 1M 25BF 0.0034; 1Y ATM 0.135; spot 18.22; 1M forward 450"
        },
        {
            "06-tenor-in-column-names.csv", "GBPUSD",
            "spot 1.295; 3M ATM 0.071; 3M 25RR -0.0045; 3M 25BF 0.0022; GBP 3M zero 0.045; USD 3M zero 0.044; "
            + "3M forward -3; spot 1.293; 3M ATM 0.07; 3M 25RR -0.004; 3M 25BF 0.0021; GBP 3M zero 0.045; "
            + "USD 3M zero 0.044; 3M forward -2"
        },
        {
            "07-curves-by-tenor.csv", "USDCNH",
            "USD 1M deposit 0.0431; CNH 1M deposit 0.021; USD 1Y deposit 0.0412; CNH 1Y deposit 0.0205"
        },
        {
            "08-r-dom-r-for.csv", "EURUSD",
            "spot 1.09; 1M ATM 0.081; 1M 25RR -0.003; 1M 25BF 0.0015; USD 1M zero 0.042; EUR 1M zero 0.023; "
            + "1Y ATM 0.079; 1Y 25RR -0.005; 1Y 25BF 0.0028; USD 1Y zero 0.04; EUR 1Y zero 0.021"
        },
        { "10-long-term-strike-value.csv", "EURUSD", "1M ATM 0.074; 1M 25RR -0.0035; 1M 25BF 0.0012" },
        {
            "11-vol-and-strike-rows.csv", "USDCNH",
            "1M 25P 0.051; 1M ATM 0.051; 1M 25C 0.055; 3M 25P 0.0535; 3M ATM 0.054; 3M 25C 0.0595"
        },
        { "13-strata-quotes.csv", null, "USD 3M deposit 0.0431; USD 2Y swap 0.0392" },
        {
            "15-ore-cross-spot.txt", "NOKSEK",
            "NOK 3M deposit 0.045; SEK 3M deposit 0.023; 3M ATM 0.066; spot 0.95"
        },
        {
            "16-ordinal-date-in-title.csv", "USDJPY",
            "1M ATM 0.105; 1M 25C 0.103; 1M 25P 0.111; 1Y ATM 0.1; 1Y 25C 0.099; 1Y 25P 0.107"
        },
        {
            "17-dcal-headers.csv", "USDCNH",
            "1M 25P 0.051; 1M ATM 0.05; 1M 25C 0.054; 1Y 25P 0.056; 1Y ATM 0.058; 1Y 25C 0.065"
        },
        { "18-nan-gap.csv", "EURUSD", "1M ATM 0.081; 1Y ATM 0.079; 1Y 25RR -0.005; 1Y 25BF 0.0028" },
        { "21-points-sheet-term-bid-ask.csv", "EURUSD", "spot 1.09; 1M forward 19.1; 1Y forward 221" },
        {
            "24-workings-under-grid.csv", "USDCNY",
            "1M 25P 0.051; 1M ATM 0.05; 1M 25C 0.054; 1Y 25P 0.056; 1Y ATM 0.058; 1Y 25C 0.065"
        },
    };

    [Theory]
    [MemberData(nameof(Readable))]
    public void A_desk_s_layout_is_read_in_full(string file, string? pair, string expected) =>
        Assert.Equal(expected, Brief(Load.Path(TestFiles.Data($"files/{file}"), Hints(pair)), pair));

    [Theory]
    [MemberData(nameof(Readable))]
    public void A_desk_s_layout_reads_the_same_however_it_is_saved(string file, string? pair, string expected)
    {
        var text = File.ReadAllText(TestFiles.Data($"files/{file}"));

        Assert.All(
            Resaved.EveryWay(text),
            saved => Assert.Equal(expected, Brief(Load.Bytes(saved.Content, Hints(pair)), pair)));
    }

    [Theory]
    [InlineData("03-side-by-side-grids.csv", "USDCLP", "Ignored the grid from column 6 on")]
    [InlineData("07-curves-by-tenor.csv", "USDCNH", "Ignored 2 outright forwards of USDCNH, since there is no spot")]
    [InlineData("08-r-dom-r-for.csv", "EURUSD", "Read 11 EURUSD quotes")]
    [InlineData("11-vol-and-strike-rows.csv", "USDCNH", "Ignored 2 rows of 'Strike'")]
    [InlineData("15-ore-cross-spot.txt", null, "spot of NOKSEK from its legs, by way of EUR: 0.95")]
    [InlineData("24-workings-under-grid.csv", "USDCNY", "Ignored 3 rows of workings")]
    public void What_was_chosen_or_left_out_is_noted(string file, string? pair, string note) => Assert.Contains(
        note, string.Join('\n', Load.Path(TestFiles.Data($"files/{file}"), Hints(pair)).Value.Notes));

    [Theory]
    [InlineData("04-chinese-terminal-headers.csv", "EURUSD")]
    [InlineData("10-long-term-strike-value.csv", "EURUSD")]
    [InlineData("05-ticker-history-wide.csv", "USDZAR")]
    public void A_file_that_names_its_pair_needs_no_flag_for_it(string file, string pair) => Assert.Equal(
        pair, $"{Load.Path(TestFiles.Data($"files/{file}"), Hints(null)).Value.Market().Value.Pair}");

    [Fact]
    public void A_title_may_spell_its_date_with_an_ordinal() => Assert.All(
        Load.Path(TestFiles.Data("files/16-ordinal-date-in-title.csv")).Value.Quotes,
        quote => Assert.Equal(new(2025, 3, 14), quote.Time.Date));

    [Theory]
    [InlineData("09-rr-bf-without-delta.csv", "Name the delta of column 'vol_rr'")]
    [InlineData("12-cap-curve-year-fractions.csv", "'tenor' as the tenor.*'flat vols'.*1Y.*currency.*vol type")]
    [InlineData("14-date-contract-value.csv", "Not understood: 'contract'.*tenor column.*the type.*--map")]
    [InlineData("19-xml-trade.xml", "XML, FpML and HTML are not read")]
    [InlineData("20-strata-fx-option.csv", "no column for product or pair")]
    [InlineData("22-option-chain-by-strike.csv", "Options by strike or by premium are not read")]
    public void A_file_that_cannot_be_read_is_told_why(string file, string pattern) => Assert.Matches(
        $"(?s){pattern}", Load.Path(TestFiles.Data($"files/{file}"), Hints("USDBRL")).Failure?.Message);

    [Theory]
    [InlineData(
        "09-rr-bf-without-delta.csv", "vol_rr=25RR|5=ignore",
        "1M ATM 0.135; 1M 25RR 0.016; 1Y ATM 0.148; 1Y 25RR 0.027")]
    [InlineData(
        "12-cap-curve-year-fractions.csv", "tenor=years|Swap Rates=USD swap|flat vols=USD black cap",
        "USD 1Y deposit 0.041; USD 1Y cap 0.19; USD 2Y swap 0.039; USD 2Y cap 0.26")]
    [InlineData(
        "14-date-contract-value.csv", "v_atm=1M ATM|v_25r=1M 25RR|v_25b=1M 25BF",
        "spot 85.5; 1M ATM 0.24; 1M 25RR 0.05; 1M 25BF 0.01")]
    public void Naming_the_columns_opens_a_file_that_was_refused(string file, string map, string expected)
    {
        var hints = Hints("USDRUB") with { Units = VolUnits.Decimal, Renamings = Renamings(map) };

        Assert.Equal(expected, Brief(Load.Path(TestFiles.Data($"files/{file}"), hints), "USDRUB"));
    }

    [Theory]
    [InlineData("Ticker,PX_LAST\nEURUSDV1M BGN Curncy,8.1\nEURUSD25R1M Curncy,-0.3\nEURUSD10B1M Curncy,0.5")]
    [InlineData("EURUSDV1M Curncy,8.1\nEURUSD25R1M Curncy,-0.3\nEURUSD10B1M Curncy,0.5")]
    [InlineData(",EURUSDV1M Curncy,EURUSD25R1M Curncy,EURUSD10B1M Curncy\nDates,PX_LAST,PX_LAST,PX_LAST\n"
        + "2025-03-14,8.1,-0.3,0.5")]
    [InlineData(",2025-03-14\nEURUSDV1M Curncy,8.1\nEURUSD25R1M Curncy,-0.3\nEURUSD10B1M Curncy,0.5")]
    [InlineData("RIC;Bid;Ask\nEUR1MO=;8;8,2\nEUR1MRR=R;-0,4;-0,2\nEUR1MB10=;0,4;0,6")]
    [InlineData("EUR1MO=,EUR1MRR=,EUR1MB10=\n8.1,-0.3,0.5")]
    [InlineData("Date,RIC,Value\n2025-03-14,EUR1MO=,8.1\n2025-03-14,EUR1MRR=,-0.3\n2025-03-14,EUR1MB10=,0.5")]
    [InlineData("Tenor,Delta,Type,Vol,Price\n1M,50,ATM,8.1,0.01\n1M,25,RR,-0.3,0.02\n1M,10,BF,0.5,0.03")]
    [InlineData("Pillar,1M\nATM,8.1\n25RR,-0.3\n10BF,0.5")]
    [InlineData("Tenor,ATM,,Tenor,25RR,10BF\n1M,8.1,,1M,-0.3,0.5")]
    [InlineData("Date,atm_1m,rr25_1m,bf10_1m\n2025-03-14,8.1,-0.3,0.5")]
    [InlineData("USDEUR\nTenor,ATM,25RR,10BF\n1M,8.1,0.3,0.5")]
    public void Codes_and_labels_read_the_same_down_or_across(string text) =>
        Assert.Equal("1M ATM 0.081; 1M 25RR -0.003; 1M 10BF 0.005", Brief(Load.Text(text, Load.EurUsd), "EURUSD"));

    [Theory]
    [InlineData("JPY Curncy", "148.5", "USDJPY spot 148.5")]
    [InlineData("JPY=", "148.5", "USDJPY spot 148.5")]
    [InlineData("GBP3M BGN Curncy", "-1.5", "GBPUSD 3M forward -1.5")]
    [InlineData("EURGBPSW=", "3.1", "EURGBP 1W forward 3.1")]
    [InlineData("USOSFR5 Curncy", "3.9", "USD 5Y swap 0.039")]
    [InlineData("JYSOC Curncy", "0.48", "JPY 3M deposit 0.0048")]
    [InlineData("EUDR1Z Curncy", "2.6", "EUR 1W deposit 0.026")]
    [InlineData("CHF6MD=", "0.2", "CHF 6M deposit 0.002")]
    [InlineData("USDHKDV1M Curncy", "0.45", "USDHKD 1M ATM 0.0045")]
    public void A_vendor_s_code_gives_its_instrument_and_units(string code, string price, string expected) =>
        Assert.Equal([expected], Load.Text($"Ticker,Last\n{code},{price}", Hints(null)).Prices());

    [Fact]
    public void Grids_of_two_pairs_side_by_side_keep_their_own_titles() => Assert.Equal(
        ["EURUSD 1M ATM 0.08", "EURUSD 1Y ATM 0.09", "USDJPY 1W ATM 0.11"],
        Load.Text("2025-03-14,,,,\nEURUSD,,,USDJPY,\nTenor,ATM,,Tenor,ATM\n1M,8,,1W,11\n1Y,9,,,").Prices());

    [Fact]
    public void Outrights_become_points_in_the_pair_s_own_pips()
    {
        const string text = "Tenor,Outright\nSpot,940\n1Y,949.4";

        var read = Load.Text(text, Hints("USDCLP") with { PipSizeOf = _ => 1 });

        Assert.Equal("spot 940; 1Y forward 9.4", Brief(read, "USDCLP"));
    }

    [Fact]
    public void Points_under_the_name_of_forwards_are_not_taken_for_outrights()
    {
        var read = Load.Text("Tenor,Spot,ATM,Fwd\n1M,1.09,8,19.1", Load.EurUsd);

        Assert.Equal("spot 1.09; 1M ATM 0.08", Brief(read, "EURUSD"));
        Assert.Contains(read.Value.Notes, note => note.Contains("19.1 is not near spot", StringComparison.Ordinal));
    }

    [Fact]
    public void A_long_table_with_no_pillars_is_not_read_in_part() => Assert.Contains(
        "1M has several rows, which differ in column 'k'",
        Load.Text("tenor,k,v,rr25\n1M,7.1,5.1%,0.4%\n1M,7.2,5.5%,0.4%", Load.EurUsd).Failure?.Message);

    [Fact]
    public void An_empty_row_inside_a_grid_does_not_start_workings()
    {
        var text = File.ReadAllText(TestFiles.Data("files/11-vol-and-strike-rows.csv"));

        Assert.Equal(6, Load.Text(text.Replace("\n,Strike,7.10", "\n\n,Strike,7.10"), Hints("USDCNH")).Prices().Length);
    }

    [Fact]
    public void Chinese_headings_are_read_in_their_own_code_page_too()
    {
        var text = File.ReadAllText(TestFiles.Data("files/04-chinese-terminal-headers.csv"));
        var saved = CodePagesEncodingProvider.Instance.GetEncoding("gb2312")!.GetBytes(text);

        Assert.Equal(Load.Text(text, Load.EurUsd).Prices(), Load.Bytes(saved, Load.EurUsd).Prices());
    }

    [Fact]
    public void Every_missing_flag_is_named_at_once() =>
        Assert.Matches("--pair.*--date.*--units", Load.Text("Tenor,ATM\n1M,1.5").Failure?.Message);

    [Fact]
    public void A_file_with_no_header_is_read_by_column_numbers_and_a_misspelt_name_is_refused()
    {
        var numbered = Load.EurUsd with { Renamings = Renamings("1=tenor|2=ATM") };
        var misspelt = Load.EurUsd with { Renamings = Renamings("atn=ATM") };

        Assert.Equal(["EURUSD 1M ATM 0.08", "EURUSD 1Y ATM 0.09"], Load.Text("1M,8\n1Y,9", numbered).Prices());
        Assert.Contains("called 'atn'", Load.Text("Tenor,ATM\n1M,8", misspelt).Failure?.Message);
    }

    private static FileHints Hints(string? pair) =>
        Load.EurUsd with { Pair = pair is null ? null : CurrencyPair.Parse(pair).Value };

    private static List<Renaming> Renamings(string map) =>
        [.. map.Split('|').Select(text => Renaming.Parse(text).Value)];

    private static string Brief(Result<InputData> read, string? pair) =>
        string.Join("; ", read.Prices()).Replace($"{pair ?? "?"} ", "", StringComparison.Ordinal);
}
