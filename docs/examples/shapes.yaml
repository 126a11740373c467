# Recognises the ball and the box of shapes_server.py. On Windows the program is "python".
robot:
  remote:
    command: [python3, shapes_server.py]
    path: .
objects:
  names: [ball, box]
episodes:
  epochs: 1
learning:
  features:
    hsv: null # the server's shapes are grey
