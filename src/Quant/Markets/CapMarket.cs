using System.Collections.Immutable;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;

namespace LsvStream.Quant.Markets;

/// <summary>A currency's caps, in maturity order, on its own discount curve.</summary>
internal sealed record CapMarket(Currency Currency, DiscountCurve Curve, ImmutableArray<Cap> Caps);

/// <summary>A cap with its schedule and strike fixed. The shift is 0 unless the vol is shifted Black.</summary>
internal sealed record Cap(
    Tenor Tenor, CapVolType VolType, double Vol, double Strike, double Shift, ImmutableArray<Caplet> Caplets);

/// <summary>Fixes at its start and pays at its end, in years from the valuation date.</summary>
internal readonly record struct Caplet(double Start, double End, double Accrual);
