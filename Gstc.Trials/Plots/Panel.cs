using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;

namespace Gstc.Trials;

/// <summary>One pair of axes with what is drawn on it, in the style that all plots share. <see cref="Svg"/> stacks panels.</summary>
internal sealed class Panel
{
    public const double Width = 860;

    public static readonly OxyColor Ink = OxyColor.FromRgb(0x22, 0x22, 0x22);
    public static readonly OxyColor Limit = OxyColor.FromRgb(0xB0, 0x20, 0x20);
    public static readonly OxyColor Safe = OxyColor.FromRgb(0xE9, 0xF5, 0xE9);
    public static readonly OxyColor Target = OxyColor.FromRgb(0x17, 0x63, 0x3A);

    /// <summary>Okabe and Ito's colours, which people with any common colour blindness can tell apart.</summary>
    private static readonly OxyColor[] Colours =
        [.. new[] { "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#222222", "#8C8C8C" }.Select(OxyColor.Parse)];

    public Panel(string description, double height)
    {
        (Description, Height) = (description, height);
        Model = new()
        {
            Culture = CultureInfo.InvariantCulture,
            DefaultFont = "Helvetica",
            DefaultFontSize = 12,
            TextColor = Ink,
            PlotAreaBorderColor = OxyColors.Gray,
            PlotMargins = new(62, double.NaN, 14, 40),
        };
        Model.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.TopLeft,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendItemSpacing = 20,
            LegendPadding = 2,
            LegendMargin = 4,
        });
    }

    /// <summary>How many series can have a colour of their own.</summary>
    public static int ColourCount => Colours.Length;

    /// <summary>What the panel shows, for a reader who cannot see it.</summary>
    public string Description { get; }

    public double Height { get; }

    public PlotModel Model { get; }

    public static OxyColor Colour(int index) => Colours[index % Colours.Length];

    public LinearAxis AddAxis(AxisPosition position, string title, double minimum, double maximum)
    {
        var axis = new LinearAxis
        {
            Position = position,
            Title = title,
            Minimum = minimum,
            Maximum = maximum,
            IntervalLength = 40,
            MinorTickSize = 0,
            MajorTickSize = 4,
            TicklineColor = OxyColors.Gray,
            MajorGridlineStyle = LineStyle.Solid,
            MajorGridlineColor = OxyColor.FromArgb(0x18, 0, 0, 0),
            AxisTitleDistance = 6,
        };
        Model.Axes.Add(axis);
        return axis;
    }
}
