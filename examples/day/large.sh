#!/bin/sh
# Prints a made-up request for POST /v1/schedules: 96 periods for 100 distinct resources, five disturbances.
# Every period has its own grid, forecast, headroom and costs, so that no decision repeats another.
# Usage: large.sh [twoStage|leastCost]
set -eu
LC_ALL=C awk -v selection="${1:-twoStage}" '
function draw() { seed = (seed * 16807) % 2147483647; return seed / 2147483647 }
BEGIN {
  seed = 12345
  printf "{\"units\":\"physical\",\"selection\":\"%s\",\"sustainS\":900,\n", selection
  print "\"grid\":{\"nominalFrequencyHz\":50,\"inertia\":120000,\"damping\":500,\"governorGain\":1800,\"governorTimeS\":8},"
  print "\"limits\":{\"rocofHzPerS\":0.3,\"nadirHz\":0.8,\"steadyStateHz\":0.5},\n\"resources\":["
  for (i = 0; i < 100; i++) {
    size[i] = 5 + 45 * draw()
    printf "%s{\"id\":\"unit-%d\",\"inertiaCost\":%.4f,\"dampingCost\":%.3f,", i ? "," : "", i, 0.02 + 0.1 * draw(), 1 + 4 * draw()
    printf "\"headroomUp\":%.2f,\"headroomDown\":%.2f,\"ratedPower\":%.2f,", size[i], size[i], size[i]
    printf "\"maxInertia\":%.1f,\"maxDamping\":%.1f,", size[i] * (10 + 20 * draw()), size[i] * (1 + 2 * draw())
    printf "\"energyUp\":%.2f,\"energyDown\":%.2f}\n", size[i] * (0.2 + draw()), size[i] * (0.2 + draw())
  }
  print "],\"periods\":["
  split("-900 -500 700 -800 600", power, " ")
  for (p = 0; p < 96; p++) {
    printf "%s{\"start\":\"2030-06-12T%02d:%02d:00+02:00\",\"durationS\":900,", p ? "," : "", p / 4, p % 4 * 15
    printf "\"grid\":{\"inertia\":%d},\"forecast\":{\"windowS\":180,\"disturbances\":[", 90000 + 60000 * draw()
    for (j = 1; j <= 5; j++) {
      printf "%s{\"power\":%.1f,\"probability\":%.2f}", (j > 1 ? "," : ""), power[j] * (1 + 0.2 * draw()), 0.5 + 0.4 * draw()
    }
    printf "]},\"resources\":["
    for (i = 0; i < 100; i++) {
      printf "%s{\"id\":\"unit-%d\",\"headroomUp\":%.2f,", i ? "," : "", i, size[i] * (0.6 + 0.4 * draw())
      printf "\"reserveUpCost\":%.2f,\"reserveDownCost\":%.2f}", 2 + 10 * draw(), 1 + 3 * draw()
    }
    print "]}"
  }
  print "]}"
}'
