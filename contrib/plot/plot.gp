# gnuplot -c plot.gp spectrum|track|heatmap TABLE PICTURE.svg|PICTURE.png [TITLE]
# See mawtools-plot(7).  Names from a table or an argument are only ever used as strings.

if (ARGC < 3 || ARGC > 4 || (ARG1 ne "spectrum" && ARG1 ne "track" && ARG1 ne "heatmap")) {
    print "usage: gnuplot -c plot.gp spectrum|track|heatmap TABLE PICTURE [TITLE]"
    exit status 2
}
suffix = ARG3[strlen(ARG3) - 3:]
if (suffix ne ".svg" && suffix ne ".png") {
    print "plot.gp: " . ARG3 . ": a picture's name ends in .svg or .png"
    exit status 2
}

# gnuplot would run a name that starts with < or | as a command.
as_file(name) = name[1:1] eq "/" ? name : "./" . name
table = as_file(ARG2)

set datafile commentschars ""
set datafile separator tab
if (ARG1 eq "heatmap") {
    set datafile separator whitespace
}

# One pass over the table tells whether it is of the right kind, and collects its names.
first = ""
lines = groups = 0
stats table using (first = lines == 0 ? strcol(1) : first, lines = lines + 1, \
    groups = groups + (strcol(1)[1:1] eq ">"), 0) nooutput
if (ARG1 eq "spectrum") {
    fits = (first eq "length" || first eq "count") && lines > groups + 1
    source = "word-stats"
}
if (ARG1 eq "track") {
    fits = lines > 0
    stats table using (fits = fits && valid(3) && valid(4), 0) nooutput
    sought = STATS_columns > 4 ? "absent" : "unique"
    source = "isaw-query or mus-track"
}
if (ARG1 eq "heatmap") {
    fits = lines > 2 && first eq sprintf("%d", lines - 1)
    source = "gmaw-dist"
}
if (!fits) {
    print "plot.gp: " . ARG2 . ": there is no table from " . source . " to draw"
    exit status 1
}

width = ARG1 eq "heatmap" ? 760 : 720
height = ARG1 eq "heatmap" ? 660 : 340
if (suffix eq ".svg") {
    set terminal svg size width, height noenhanced font "sans-serif,13" background "white"
} else {
    set terminal pngcairo size 2 * width, 2 * height noenhanced font "sans,10" \
        fontscale 2 linewidth 2
}
set output as_file(ARG3)
set title ARG4
set border 3 linecolor "#555555"
set tics out nomirror scale 0.6
set style fill solid border
set key off
blue = "#2b6c9f"

if (ARG1 eq "spectrum") {
    stats table skip 1 using 1:2 nooutput
    set xlabel first . " of the word"
    set ylabel "words"
    set grid ytics linetype 1 linecolor "#e2e2e2"
    set logscale y
    set yrange [0.5:2 * STATS_max_y]
    set format y "%.0s%c"
    set mytics 1
    set xrange [STATS_min_x - 1:STATS_max_x + 1]
    if (STATS_min_x > 0 && STATS_max_x > 20 * STATS_min_x && STATS_max_x > 200) {
        set logscale x
        set xrange [STATS_min_x - 0.5:1.1 * STATS_max_x]
    }
    if (STATS_max_x - STATS_min_x < 10) {
        set xtics 1
    }
    if (groups > 0) {
        array names[groups]
        group = 0
        stats [*:*][*:*] table using (strcol(1)[1:1] eq ">" ? \
            (group = group + 1, names[group] = strcol(1)[2:]) : 0, 1) nooutput
        set key top right
        plot for [wanted = 1:groups] group = 0, table using \
            (group = $0 == 0 ? 0 : group + (strcol(1)[1:1] eq ">"), \
            group == wanted && valid(1) ? $1 : NaN):(valid(2) ? $2 : NaN) \
            with linespoints pointtype 7 pointsize 0.4 linewidth 1.5 title names[wanted]
    } else {
        set style data boxxyerror
        set palette defined (0 "#12355b", 0.35 blue, 0.5 "#a9b8bd", 0.65 "#dd8a2e", 1 "#8c2d04")
        set cbrange [0:100]
        set cblabel "GC content (%)"
        has_gc = 1
        stats [*:*][*:*] table skip 1 using (has_gc = valid(3), 1) nooutput
        if (has_gc) {
            plot table skip 1 using 1:2:($1 - 0.4):($1 + 0.4):(0.5):2:(100 * $3) linecolor palette
        } else {
            plot table skip 1 using 1:2:($1 - 0.4):($1 + 0.4):(0.5):2 linecolor rgb blue
        }
    }
}

# The records lie end to end, in alternating colours.
if (ARG1 eq "track") {
    restart(row) = row == 0 ? (offset = reach = records = 0, last = "") : 0
    enter(name) = (fresh = name ne last, last = name, \
        fresh ? (offset = offset + reach, reach = 0, records = records + 1) : 0)
    follow(row, name, stop) = (restart(row), enter(name), reach = stop > reach ? stop : reach)
    stats table using (follow($0, strcol(1), $3), offset + $3):4 nooutput
    unit = STATS_max_x >= 2e6 ? 1e6 : STATS_max_x >= 2e3 ? 1e3 : 1
    at(position) = (offset + position) / unit
    set xlabel (records == 1 ? "position in " . last : "position, with the records end to end") . \
        (unit == 1e6 ? " (Mb)" : unit == 1e3 ? " (kb)" : "")
    set ylabel "length of the shortest " . sought . " word"
    set autoscale xfix
    set yrange [0:STATS_max_y + 1]
    set ytics ceil(STATS_max_y / 12.0)
    named = records > 1 && records <= 30
    plot table using (follow($0, strcol(1), $3), at($2)):4:(at($2)):(at($3)):(0):4: \
            (records % 2 ? 0x7fb0d4 : 0xb5d1e6) with boxxyerror linecolor rgb variable, \
        table using (follow($0, strcol(1), $3), at($2)):(0):(fresh && named ? last : "") \
            with labels left rotate by 90 offset 1, 0.3
}

if (ARG1 eq "heatmap") {
    size = lines - 1
    array names[size]
    stats table skip 1 using (names[int($0) + 1] = strcol(1), 1) nooutput
    set border 0
    set size ratio -1
    set xrange [-0.5:size - 0.5]
    set yrange [size - 0.5:-0.5]
    set xtics () rotate by 90 right scale 0
    set ytics () scale 0
    do for [i = 1:size:ceil(size / 30.0)] {
        set xtics add (names[i] i - 1)
        set ytics add (names[i] i - 1)
    }
    set palette defined (0 "#12355b", 0.4 blue, 0.75 "#8db7d6", 1 "#f3f7fa")
    set cblabel "distance"
    plot table skip 1 matrix rowheaders using 1:2:3 with image pixels
}
