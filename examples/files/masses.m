% Two masses on springs, with a force on the second.
clear; close all
m1 = 2; m2 = 0.5;            % kg
k = 4; c = 0.1;

M = diag([m1 m2]);
K = [2*k -k; -k k];
C = [c 0; 0 0];
A = [zeros(2)  eye(2); ...
     -M\K      -M\C];
B = [0 0 0 1/m2]';

sys = ss(A, B, eye(4), 0);
step(sys), title('Response to a unit force')
