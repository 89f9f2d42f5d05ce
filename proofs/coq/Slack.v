(* The trigonometry of the slack matrix: its signs, its zeros and its rank. *)
From Coq Require Import Arith Reals Lra Lia.
From Ngon Require Import Statements.
Local Open Scope R_scope.

Definition theta (n : nat) : R := PI / INR n.

Lemma half_turn n : (0 < n)%nat -> INR n * theta n = PI.
Proof. intros. unfold theta. field. apply not_0_INR. lia. Qed.

Lemma sine_positive n k : (0 < k < n)%nat -> 0 < sin (INR k * theta n).
Proof.
  intros [H0 Hn]. pose proof (half_turn n ltac:(lia)). pose proof PI_RGT_0.
  apply lt_INR in H0, Hn. simpl in H0. assert (0 < theta n) by nra. apply sin_gt_0; nra.
Qed.

Lemma sine_zero n k : (0 < n)%nat -> (k = 0 \/ k = n)%nat -> sin (INR k * theta n) = 0.
Proof. intros ? [->| ->]; [simpl; rewrite Rmult_0_l; apply sin_0|rewrite half_turn; auto using sin_PI]. Qed.

Lemma sine_nonneg n k : (0 < n)%nat -> (k <= n)%nat -> 0 <= sin (INR k * theta n).
Proof.
  intros. assert (0 < k < n \/ (k = 0 \/ k = n))%nat as [|] by lia.
  - left. now apply sine_positive.
  - right. now rewrite sine_zero.
Qed.

Lemma product_form k x : cos x - cos ((2 * k + 1) * x) = 2 * sin (k * x) * sin ((k + 1) * x).
Proof.
  replace x with ((k + 1) * x - k * x) at 1 by ring.
  replace ((2 * k + 1) * x) with ((k + 1) * x + k * x) by ring. rewrite cos_minus, cos_plus. ring.
Qed.

Lemma slack_product n i j k : (j = i + k \/ i = j + k + 1)%nat ->
  slack n i j = 2 * sin (INR k * theta n) * sin (INR (S k) * theta n).
Proof.
  rewrite S_INR, <- product_form. unfold slack. fold (theta n).
  intros [->| ->]; rewrite !plus_INR; simpl; f_equal; [|rewrite <- cos_neg]; f_equal; ring.
Qed.

Lemma offset i j : exists k, (j = i + k \/ i = j + k + 1)%nat.
Proof. destruct (le_lt_dec i j); [exists (j - i)%nat|exists (i - j - 1)%nat]; lia. Qed.

(* Row n, a copy of row 0, is allowed: the folding uses it. *)
Lemma slack_nonneg n i j : (i <= n)%nat -> (j < n)%nat -> 0 <= slack n i j.
Proof.
  intros. destruct (offset i j) as [k Hk]. rewrite (slack_product n i j k Hk).
  repeat apply Rmult_le_pos; [lra|apply sine_nonneg; lia..].
Qed.

Lemma slack_zero n i j : neighbours n (2 * i) (2 * j + 1) -> slack n i j = 0.
Proof.
  unfold neighbours. intros. destruct (offset i j) as [k Hk]. rewrite (slack_product n i j k Hk).
  assert (k = 0 \/ S k = n)%nat as [|] by lia;
    [rewrite (sine_zero n k) by lia|rewrite (sine_zero n (S k)) by lia]; ring.
Qed.

Lemma slack_positive n i j :
  (i < n)%nat -> (j < n)%nat -> ~ neighbours n (2 * i) (2 * j + 1) -> 0 < slack n i j.
Proof.
  unfold neighbours. intros. destruct (offset i j) as [k Hk]. rewrite (slack_product n i j k Hk).
  repeat apply Rmult_lt_0_compat; [lra|apply sine_positive; lia..].
Qed.

(* The polygon is self-dual. *)
Lemma slack_transpose n i j : (i < n)%nat -> (j < n)%nat -> slack n (n - 1 - j) (n - 1 - i) = slack n i j.
Proof. intros. unfold slack. rewrite !minus_INR by lia. do 2 f_equal. ring. Qed.

Lemma slack_last_row n j : (0 < n)%nat -> slack n n j = slack n 0 j.
Proof.
  intros. unfold slack. fold (theta n). f_equal. rewrite <- (cos_period _ 1), <- (half_turn n) by auto.
  f_equal. simpl. ring.
Qed.

Lemma three_cosines x y d : sin d * cos (x - y) = sin (d - y) * cos x + sin y * cos (x - d).
Proof. rewrite sin_minus, !cos_minus. ring. Qed.

(* Rank at most 3: two consecutive rows and the constant row span all rows. *)
Lemma rows_span n c i : (3 <= n)%nat ->
  exists x y w, forall j, slack n i j = x * slack n c j + y * slack n (S c) j + w.
Proof.
  intros. pose proof (sine_positive n 2 ltac:(lia)) as Hd.
  set (d := INR 2 * theta n) in *. set (e := (INR i - INR c) * d).
  exists (sin (d - e) / sin d), (sin e / sin d), (cos (theta n) * (1 - sin (d - e) / sin d - sin e / sin d)).
  intros j. unfold slack. fold (theta n). rewrite S_INR.
  set (x := (2 * (INR j - INR c) + 1) * theta n).
  replace ((2 * (INR j - INR i) + 1) * theta n) with (x - e) by (unfold x, e, d; simpl; ring).
  replace ((2 * (INR j - (INR c + 1)) + 1) * theta n) with (x - d) by (unfold x, d; simpl; ring).
  replace (cos (x - e)) with (sin d * cos (x - e) / sin d) by (field; lra).
  rewrite three_cosines. field. lra.
Qed.
