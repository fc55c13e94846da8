using System.Collections.Immutable;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Settings;

/// <summary>The whole settings file. Everything is optional.</summary>
internal sealed record LsvSettings
{
    public ImmutableDictionary<CurrencyPair, PairSettings> Pairs { get; init; } = [];

    public ImmutableDictionary<Currency, CurrencySettings> Currencies { get; init; } = [];

    public CalibrationSettings Calibration { get; init; } = new();

    public PricingSettings Pricing { get; init; } = new();

    public FeedSettings Feed { get; init; } = new();

    public BookSettings Book { get; init; } = new();

    public RiskSettings Risk { get; init; } = new();

    public KafkaSettings Kafka { get; init; } = new();

    public ServiceSettings Service { get; init; } = new();

    public HttpSettings Http { get; init; } = new();

    public RabbitMqSettings RabbitMq { get; init; } = new();

    /// <summary>The part that bears on one pair's numbers.</summary>
    public ModelSettings For(CurrencyPair pair) => new(
        Pair: Pairs.GetValueOrDefault(pair) ?? new(),
        Domestic: Currencies.GetValueOrDefault(pair.Domestic) ?? new(),
        Foreign: Currencies.GetValueOrDefault(pair.Foreign) ?? new(),
        Calibration: Calibration,
        Dollar: Currencies.GetValueOrDefault(Currency.Parse("USD").Value));
}
