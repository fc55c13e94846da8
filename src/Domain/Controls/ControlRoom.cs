using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;

namespace LsvStream.Domain.Controls;

/// <summary>
/// Admits controls, oldest first, while their pair or currency has room. Snapshots, models and marks name every
/// control that bears on them, and each has a size limit. No control in force ever gives way to a later one.
/// </summary>
internal sealed class ControlRoom
{
    // A pair's and its two currencies' together are three quarters of the 128 kB to which readers limit a mark.
    private const int PairBytes = 64 * 1024;
    private const int CurrencyBytes = 16 * 1024;

    /// <summary>Allows for the words around a control in the warning that names it.</summary>
    private const int WarningBytes = 200;

    private readonly Dictionary<Owner, int> used = [];

    /// <summary>Null if it is admitted. One that is not still takes room, so that no later one passes it.</summary>
    public Failure? Admit(Control control)
    {
        // A removed pair has no snapshot to name its controls.
        if (control is RemovePair)
            return null;
        var owner = OwnerOf(control);
        used[owner] = used.GetValueOrDefault(owner) + ControlJson.Serialize(control).Length + WarningBytes;
        return used[owner] <= (owner.Pair == default ? CurrencyBytes : PairBytes)
            ? null
            : Failure.BadInput(
                $"Control {UserText.Quote(control.Id)} is not in force: {owner.Pair}{owner.Currency} has no room "
                + "for more controls. Take back some that are no longer needed.");
    }

    private static Owner OwnerOf(Control control) => control switch
    {
        OverrideQuote overriding => OwnerOf(InstrumentKey.Of(overriding.Quote)),
        WithdrawQuote withdrawal => OwnerOf(withdrawal.Instruments.Pattern),
        _ => new(((PairControl)control).Pair, Currency: default),
    };

    private static Owner OwnerOf(InstrumentKey key) => new(key.Pair, key.Pair == default ? key.Currency : default);

    /// <summary>A pair or a currency, with the other left at its default.</summary>
    private readonly record struct Owner(CurrencyPair Pair, Currency Currency);
}
