using System.Text.Json.Serialization;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Trades;

/// <summary>Which way an option pays.</summary>
[JsonConverter(typeof(CamelCaseEnumConverter<OptionType>))]
public enum OptionType
{
    /// <summary>Above the strike.</summary>
    Call,

    /// <summary>Below the strike.</summary>
    Put,
}

/// <summary>What the holder does: with the foreign currency in a forward or a strip, else with the product.</summary>
[JsonConverter(typeof(CamelCaseEnumConverter<TradeSide>))]
public enum TradeSide
{
    /// <summary>Buys. In a forward or a strip the holder receives spot − strike.</summary>
    Buy,

    /// <summary>Sells. In a forward or a strip the holder receives strike − spot.</summary>
    Sell,
}

/// <summary>When barriers are compared with spot.</summary>
[JsonConverter(typeof(CamelCaseEnumConverter<BarrierMonitoring>))]
public enum BarrierMonitoring
{
    /// <summary>At every moment of their window.</summary>
    Continuous,

    /// <summary>Only on the expiry's fixing.</summary>
    Expiry,
}

/// <summary>When a touch is paid for.</summary>
[JsonConverter(typeof(CamelCaseEnumConverter<PaymentTime>))]
public enum PaymentTime
{
    /// <summary>On the trade's delivery date.</summary>
    Expiry,

    /// <summary>On the spot date of the touch.</summary>
    Touch,
}
