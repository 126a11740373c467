"""A world for monty-ts: a grey ball or box, seen by cameras that go wherever they are sent.

It reads one JSON request a line from standard input and writes one reply a line. To drive
hardware, move to the request's poses, and reply with the poses reached and the images taken.
"""

import base64
import json
import math
import struct
import sys


def dot(a, b):
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def axes(pose):
    """Where a pose's rotation takes X, Y and Z."""
    w, x, y, z = pose["rotation"]
    return [
        [1 - 2 * (y * y + z * z), 2 * (x * y + w * z), 2 * (x * z - w * y)],
        [2 * (x * y - w * z), 1 - 2 * (x * x + z * z), 2 * (y * z + w * x)],
        [2 * (x * z + w * y), 2 * (y * z - w * x), 1 - 2 * (x * x + y * y)],
    ]


def ball(origin, ray, radius=0.035):
    """How many rays' lengths away the surface is, or 0."""
    a, b = dot(ray, ray), dot(origin, ray)
    square = b * b - a * (dot(origin, origin) - radius * radius)
    return (-b - math.sqrt(square)) / a if square > 0 else 0


def box(origin, ray, halves=(0.04, 0.06, 0.02)):
    enter, leave = -math.inf, math.inf
    for start, step, half in zip(origin, ray, halves):
        middle, reach = -start / (step or 1e-12), half / abs(step or 1e-12)
        enter, leave = max(enter, middle - reach), min(leave, middle + reach)
    return enter if enter < leave else 0


SHAPES = {"ball": ball, "box": box}


def depths(agent, sensor, thing):
    """Metres along the optical axis, row by row from the top left."""

    def to_thing(vector, *poses, point=False):
        for pose in poses:
            vector = [dot(row, vector) + point * p for row, p in zip(zip(*axes(pose)), pose["position"])]
        return [dot(axis, [v - point * p for v, p in zip(vector, thing["position"])]) for axis in axes(thing)]

    origin = to_thing([0, 0, 0], sensor, agent, point=True)
    right, up, back = (to_thing(axis, sensor, agent) for axis in ([1, 0, 0], [0, 1, 0], [0, 0, 1]))
    width, height = sensor["width"], sensor["height"]
    pitch = 2 * math.tan(math.radians(sensor["hfov"]) / 2) / width
    for row in range(height):
        for column in range(width):
            x, y = (column - (width - 1) / 2) * pitch, ((height - 1) / 2 - row) * pitch
            ray = [x * r + y * u - b for r, u, b in zip(right, up, back)]
            yield SHAPES[thing["name"]](origin, ray)


def answer(request):
    things = request["objects"]
    if len(things) > 1 or any(thing["name"] not in SHAPES for thing in things):
        return {"error": "This world holds one ball or one box."}
    for agent in request["agents"].values():
        for sensor in agent["sensors"].values():
            pixels = sensor["width"] * sensor["height"]
            image = depths(agent, sensor, things[0]) if things else [0] * pixels
            sensor["depth"] = base64.b64encode(struct.pack(f"<{pixels}f", *image)).decode()
            sensor["rgb"] = base64.b64encode(bytes([128] * 3 * pixels)).decode()
    return {"agents": request["agents"]}


for line in sys.stdin.buffer:
    request = json.loads(line)
    print(json.dumps({"id": request["id"], **answer(request)}), flush=True)
