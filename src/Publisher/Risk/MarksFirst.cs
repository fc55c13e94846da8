using LsvStream.Domain.Settings;
using LsvStream.Messaging.Running;
using LsvStream.Quant.Pricing;

namespace LsvStream.Publisher.Risk;

/// <summary>Puts risk and explanations behind marking, as marking is behind calibration.</summary>
internal sealed class MarksFirst
{
    private readonly CorePriority marking;

    public MarksFirst(LsvSettings settings, CorePriority calibration, TimeProvider clock)
    {
        marking = new(clock);
        Pricer = Pricer.With(settings.Pricing, () =>
        {
            calibration.GiveWay();
            marking.GiveWay();
        });
    }

    /// <summary>Has the paths of the book's marks, and pauses for both.</summary>
    public Pricer Pricer { get; }

    /// <summary>Holds <see cref="Pricer"/> off until the result is disposed.</summary>
    public CorePriority.Holding WhileMarking() => marking.Claim();
}
