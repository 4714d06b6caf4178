; Comparing two guards with nested options took exponential time.
; REQUIRES: llvm22
; RUN: prlimit --cpu=20 %opt -passes='tl-bce<force;audit>' -S %s | FileCheck %s
; CHECK: define
target datalayout = "e-m:e-p270:32:32-p271:32:32-p272:64:64-i64:64-i128:128-f80:128-n8:16:32:64-S128"
target triple = "x86_64-pc-linux-gnu"

declare void @fail(i64, i64) local_unnamed_addr #0

declare i32 @__gxx_personality_v0(...)

define internal fastcc void @put(ptr writeonly captures(none) initializes((0, 8)) %to, i64 %value) unnamed_addr #1 {
  store i64 %value, ptr %to, align 1
  ret void
}

define internal fastcc void @put_pointer(ptr writeonly captures(none) initializes((0, 8)) %to, ptr %p) unnamed_addr #1 {
  store ptr %p, ptr %to, align 1
  ret void
}

define i64 @case_93(ptr noundef %data_1, i64 noundef %length_2, ptr noalias noundef captures(none) dereferenceable(16) initializes((0, 16)) %header_3, i64 noundef %k_6, ptr noalias noundef %data_7, i64 noundef %length_8, ptr noalias noundef captures(none) initializes((0, 16)) %header_9, ptr noundef writeonly captures(none) %data_15, i64 %length_16, ptr noundef readonly captures(none) dereferenceable(16) %cell_20, i64 %k_25, i64 %n_28, i64 noundef %k_32) local_unnamed_addr #2 personality ptr @__gxx_personality_v0 {
entry:
  %v.1 = getelementptr inbounds nuw i8, ptr %header_3, i64 8
  tail call fastcc void @put(ptr nonnull %v.1, i64 %length_2)
  tail call fastcc void @put_pointer(ptr nonnull %header_3, ptr %data_1)
  %v.4 = getelementptr inbounds nuw i8, ptr %header_9, i64 8
  tail call fastcc void @put(ptr nonnull %v.4, i64 %length_8)
  tail call fastcc void @put_pointer(ptr %header_9, ptr %data_7)
  %v.8 = load i64, ptr %v.1, align 1
  %v.9 = icmp sgt i64 %v.8, 4
  br i1 %v.9, label %join.12, label %common.ret

common.ret:                                       ; preds = %join.153, %entry, %loop_26
  %common.ret.op = phi i64 [ %v.206, %loop_26 ], [ 0, %entry ], [ %v.162, %join.153 ]
  ret i64 %common.ret.op

join.12:                                          ; preds = %entry
  %v.17 = load i64, ptr %v.4, align 1
  %v.18 = sub nsw i64 %v.8, %v.17
  %v.212340 = icmp slt i64 %k_6, %v.18
  br i1 %v.212340, label %join.24.lr.ph.lr.ph, label %loop_4

join.24.lr.ph.lr.ph:                              ; preds = %join.12
  %v.27 = srem i64 %k_25, %v.8
  %v.28 = load ptr, ptr %header_3, align 1, !noundef !0
  %v.29 = getelementptr inbounds i8, ptr %v.28, i64 %v.27
  %v.30 = load i8, ptr %v.29, align 1
  %v.31 = and i8 %v.30, 3
  %v.32 = icmp eq i8 %v.31, 0
  br i1 %v.32, label %loop_4, label %join.24

join.24:                                          ; preds = %join.24.lr.ph.lr.ph
  %v.52.phi.trans.insert.phi.trans.insert = getelementptr inbounds nuw i8, ptr %v.28, i64 16
  %v.53.pre.pre = load i8, ptr %v.52.phi.trans.insert.phi.trans.insert, align 1
  %v.99 = mul nsw i64 %v.18, %length_8
  %v.54 = zext i8 %v.53.pre.pre to i64
  %v.57 = icmp sgt i64 %v.17, %v.54
  %v.52.1 = getelementptr inbounds nuw i8, ptr %v.28, i64 15
  %v.52.2 = getelementptr inbounds nuw i8, ptr %v.28, i64 14
  %v.52.3 = getelementptr inbounds nuw i8, ptr %v.28, i64 13
  %v.52.4 = getelementptr inbounds nuw i8, ptr %v.28, i64 12
  %v.52.5 = getelementptr inbounds nuw i8, ptr %v.28, i64 11
  %v.52.6 = getelementptr inbounds nuw i8, ptr %v.28, i64 10
  %v.52.7 = getelementptr inbounds nuw i8, ptr %v.28, i64 9
  %v.52.8 = getelementptr inbounds nuw i8, ptr %v.28, i64 8
  %v.52.9 = getelementptr inbounds nuw i8, ptr %v.28, i64 7
  %v.52.10 = getelementptr inbounds nuw i8, ptr %v.28, i64 6
  %v.52.11 = getelementptr inbounds nuw i8, ptr %v.28, i64 5
  %v.52.12 = getelementptr inbounds nuw i8, ptr %v.28, i64 4
  %v.52.13 = getelementptr inbounds nuw i8, ptr %v.28, i64 3
  %v.52.14 = getelementptr inbounds nuw i8, ptr %v.28, i64 2
  %v.52.15 = getelementptr inbounds nuw i8, ptr %v.28, i64 1
  br label %head.42

head.42:                                          ; preds = %join.65.15, %join.24
  %i_13.0 = phi i64 [ %v.18, %join.24 ], [ %v.85, %join.65.15 ]
  %v.61 = icmp slt i64 %i_13.0, %v.17
  %v.62 = select i1 %v.57, i1 %v.61, i1 false
  br i1 %v.62, label %join.65, label %else.64

else.64:                                          ; preds = %join.65.14, %join.65.13, %join.65.12, %join.65.11, %join.65.10, %join.65.9, %join.65.8, %join.65.7, %join.65.6, %join.65.5, %join.65.4, %join.65.3, %join.65.2, %join.65.1, %join.65, %head.42
  %v.54.lcssa = phi i64 [ %v.54, %head.42 ], [ %v.54.1, %join.65 ], [ %v.54.2, %join.65.1 ], [ %v.54.3, %join.65.2 ], [ %v.54.4, %join.65.3 ], [ %v.54.5, %join.65.4 ], [ %v.54.6, %join.65.5 ], [ %v.54.7, %join.65.6 ], [ %v.54.8, %join.65.7 ], [ %v.54.9, %join.65.8 ], [ %v.54.10, %join.65.9 ], [ %v.54.11, %join.65.10 ], [ %v.54.12, %join.65.11 ], [ %v.54.13, %join.65.12 ], [ %v.54.14, %join.65.13 ], [ %v.54.15, %join.65.14 ]
  tail call void @fail(i64 %v.54.lcssa, i64 %v.17)
  unreachable

join.65:                                          ; preds = %head.42
  %v.85 = add nsw i64 %i_13.0, 1
  %v.87 = icmp sgt i64 %i_13.0, 126
  %j_18.3 = select i1 %v.87, i64 0, i64 %v.85
  %v.53.1 = load i8, ptr %v.52.1, align 1
  %v.54.1 = zext i8 %v.53.1 to i64
  %v.57.1 = icmp samesign ugt i64 %v.17, %v.54.1
  %v.61.1 = icmp slt i64 %j_18.3, %v.17
  %v.62.1 = select i1 %v.57.1, i1 %v.61.1, i1 false
  br i1 %v.62.1, label %join.65.1, label %else.64

join.65.1:                                        ; preds = %join.65
  %v.85.1 = add nsw i64 %j_18.3, 1
  %v.87.1 = icmp sgt i64 %j_18.3, 126
  %j_18.3.1 = select i1 %v.87.1, i64 0, i64 %v.85.1
  %v.53.2 = load i8, ptr %v.52.2, align 1
  %v.54.2 = zext i8 %v.53.2 to i64
  %v.57.2 = icmp samesign ugt i64 %v.17, %v.54.2
  %v.61.2 = icmp slt i64 %j_18.3.1, %v.17
  %v.62.2 = select i1 %v.57.2, i1 %v.61.2, i1 false
  br i1 %v.62.2, label %join.65.2, label %else.64

join.65.2:                                        ; preds = %join.65.1
  %v.85.2 = add nsw i64 %j_18.3.1, 1
  %v.87.2 = icmp sgt i64 %j_18.3.1, 126
  %j_18.3.2 = select i1 %v.87.2, i64 0, i64 %v.85.2
  %v.53.3 = load i8, ptr %v.52.3, align 1
  %v.54.3 = zext i8 %v.53.3 to i64
  %v.57.3 = icmp samesign ugt i64 %v.17, %v.54.3
  %v.61.3 = icmp slt i64 %j_18.3.2, %v.17
  %v.62.3 = select i1 %v.57.3, i1 %v.61.3, i1 false
  br i1 %v.62.3, label %join.65.3, label %else.64

join.65.3:                                        ; preds = %join.65.2
  %v.85.3 = add nsw i64 %j_18.3.2, 1
  %v.87.3 = icmp sgt i64 %j_18.3.2, 126
  %j_18.3.3 = select i1 %v.87.3, i64 0, i64 %v.85.3
  %v.53.4 = load i8, ptr %v.52.4, align 1
  %v.54.4 = zext i8 %v.53.4 to i64
  %v.57.4 = icmp samesign ugt i64 %v.17, %v.54.4
  %v.61.4 = icmp slt i64 %j_18.3.3, %v.17
  %v.62.4 = select i1 %v.57.4, i1 %v.61.4, i1 false
  br i1 %v.62.4, label %join.65.4, label %else.64

join.65.4:                                        ; preds = %join.65.3
  %v.85.4 = add nsw i64 %j_18.3.3, 1
  %v.87.4 = icmp sgt i64 %j_18.3.3, 126
  %j_18.3.4 = select i1 %v.87.4, i64 0, i64 %v.85.4
  %v.53.5 = load i8, ptr %v.52.5, align 1
  %v.54.5 = zext i8 %v.53.5 to i64
  %v.57.5 = icmp samesign ugt i64 %v.17, %v.54.5
  %v.61.5 = icmp slt i64 %j_18.3.4, %v.17
  %v.62.5 = select i1 %v.57.5, i1 %v.61.5, i1 false
  br i1 %v.62.5, label %join.65.5, label %else.64

join.65.5:                                        ; preds = %join.65.4
  %v.85.5 = add nsw i64 %j_18.3.4, 1
  %v.87.5 = icmp sgt i64 %j_18.3.4, 126
  %j_18.3.5 = select i1 %v.87.5, i64 0, i64 %v.85.5
  %v.53.6 = load i8, ptr %v.52.6, align 1
  %v.54.6 = zext i8 %v.53.6 to i64
  %v.57.6 = icmp samesign ugt i64 %v.17, %v.54.6
  %v.61.6 = icmp slt i64 %j_18.3.5, %v.17
  %v.62.6 = select i1 %v.57.6, i1 %v.61.6, i1 false
  br i1 %v.62.6, label %join.65.6, label %else.64

join.65.6:                                        ; preds = %join.65.5
  %v.85.6 = add nsw i64 %j_18.3.5, 1
  %v.87.6 = icmp sgt i64 %j_18.3.5, 126
  %j_18.3.6 = select i1 %v.87.6, i64 0, i64 %v.85.6
  %v.53.7 = load i8, ptr %v.52.7, align 1
  %v.54.7 = zext i8 %v.53.7 to i64
  %v.57.7 = icmp samesign ugt i64 %v.17, %v.54.7
  %v.61.7 = icmp slt i64 %j_18.3.6, %v.17
  %v.62.7 = select i1 %v.57.7, i1 %v.61.7, i1 false
  br i1 %v.62.7, label %join.65.7, label %else.64

join.65.7:                                        ; preds = %join.65.6
  %v.85.7 = add nsw i64 %j_18.3.6, 1
  %v.87.7 = icmp sgt i64 %j_18.3.6, 126
  %j_18.3.7 = select i1 %v.87.7, i64 0, i64 %v.85.7
  %v.53.8 = load i8, ptr %v.52.8, align 1
  %v.54.8 = zext i8 %v.53.8 to i64
  %v.57.8 = icmp samesign ugt i64 %v.17, %v.54.8
  %v.61.8 = icmp slt i64 %j_18.3.7, %v.17
  %v.62.8 = select i1 %v.57.8, i1 %v.61.8, i1 false
  br i1 %v.62.8, label %join.65.8, label %else.64

join.65.8:                                        ; preds = %join.65.7
  %v.85.8 = add nsw i64 %j_18.3.7, 1
  %v.87.8 = icmp sgt i64 %j_18.3.7, 126
  %j_18.3.8 = select i1 %v.87.8, i64 0, i64 %v.85.8
  %v.53.9 = load i8, ptr %v.52.9, align 1
  %v.54.9 = zext i8 %v.53.9 to i64
  %v.57.9 = icmp samesign ugt i64 %v.17, %v.54.9
  %v.61.9 = icmp slt i64 %j_18.3.8, %v.17
  %v.62.9 = select i1 %v.57.9, i1 %v.61.9, i1 false
  br i1 %v.62.9, label %join.65.9, label %else.64

join.65.9:                                        ; preds = %join.65.8
  %v.85.9 = add nsw i64 %j_18.3.8, 1
  %v.87.9 = icmp sgt i64 %j_18.3.8, 126
  %j_18.3.9 = select i1 %v.87.9, i64 0, i64 %v.85.9
  %v.53.10 = load i8, ptr %v.52.10, align 1
  %v.54.10 = zext i8 %v.53.10 to i64
  %v.57.10 = icmp samesign ugt i64 %v.17, %v.54.10
  %v.61.10 = icmp slt i64 %j_18.3.9, %v.17
  %v.62.10 = select i1 %v.57.10, i1 %v.61.10, i1 false
  br i1 %v.62.10, label %join.65.10, label %else.64

join.65.10:                                       ; preds = %join.65.9
  %v.85.10 = add nsw i64 %j_18.3.9, 1
  %v.87.10 = icmp sgt i64 %j_18.3.9, 126
  %j_18.3.10 = select i1 %v.87.10, i64 0, i64 %v.85.10
  %v.53.11 = load i8, ptr %v.52.11, align 1
  %v.54.11 = zext i8 %v.53.11 to i64
  %v.57.11 = icmp samesign ugt i64 %v.17, %v.54.11
  %v.61.11 = icmp slt i64 %j_18.3.10, %v.17
  %v.62.11 = select i1 %v.57.11, i1 %v.61.11, i1 false
  br i1 %v.62.11, label %join.65.11, label %else.64

join.65.11:                                       ; preds = %join.65.10
  %v.85.11 = add nsw i64 %j_18.3.10, 1
  %v.87.11 = icmp sgt i64 %j_18.3.10, 126
  %j_18.3.11 = select i1 %v.87.11, i64 0, i64 %v.85.11
  %v.53.12 = load i8, ptr %v.52.12, align 1
  %v.54.12 = zext i8 %v.53.12 to i64
  %v.57.12 = icmp samesign ugt i64 %v.17, %v.54.12
  %v.61.12 = icmp slt i64 %j_18.3.11, %v.17
  %v.62.12 = select i1 %v.57.12, i1 %v.61.12, i1 false
  br i1 %v.62.12, label %join.65.12, label %else.64

join.65.12:                                       ; preds = %join.65.11
  %v.85.12 = add nsw i64 %j_18.3.11, 1
  %v.87.12 = icmp sgt i64 %j_18.3.11, 126
  %j_18.3.12 = select i1 %v.87.12, i64 0, i64 %v.85.12
  %v.53.13 = load i8, ptr %v.52.13, align 1
  %v.54.13 = zext i8 %v.53.13 to i64
  %v.57.13 = icmp samesign ugt i64 %v.17, %v.54.13
  %v.61.13 = icmp slt i64 %j_18.3.12, %v.17
  %v.62.13 = select i1 %v.57.13, i1 %v.61.13, i1 false
  br i1 %v.62.13, label %join.65.13, label %else.64

join.65.13:                                       ; preds = %join.65.12
  %v.85.13 = add nsw i64 %j_18.3.12, 1
  %v.87.13 = icmp sgt i64 %j_18.3.12, 126
  %j_18.3.13 = select i1 %v.87.13, i64 0, i64 %v.85.13
  %v.53.14 = load i8, ptr %v.52.14, align 1
  %v.54.14 = zext i8 %v.53.14 to i64
  %v.57.14 = icmp samesign ugt i64 %v.17, %v.54.14
  %v.61.14 = icmp slt i64 %j_18.3.13, %v.17
  %v.62.14 = select i1 %v.57.14, i1 %v.61.14, i1 false
  br i1 %v.62.14, label %join.65.14, label %else.64

join.65.14:                                       ; preds = %join.65.13
  %v.85.14 = add nsw i64 %j_18.3.13, 1
  %v.87.14 = icmp sgt i64 %j_18.3.13, 126
  %j_18.3.14 = select i1 %v.87.14, i64 0, i64 %v.85.14
  %v.53.15 = load i8, ptr %v.52.15, align 1
  %v.54.15 = zext i8 %v.53.15 to i64
  %v.57.15 = icmp samesign ugt i64 %v.17, %v.54.15
  %v.61.15 = icmp slt i64 %j_18.3.14, %v.17
  %v.62.15 = select i1 %v.57.15, i1 %v.61.15, i1 false
  br i1 %v.62.15, label %join.65.15, label %else.64

join.65.15:                                       ; preds = %join.65.14
  %v.101 = add nuw nsw i64 %i_13.0, %v.99
  %v.102 = shl nsw i64 %v.101, 1
  %v.106.not = icmp ult i64 %v.102, %v.8
  br i1 %v.106.not, label %head.42, label %then.107

then.107:                                         ; preds = %join.65.15
  tail call void @fail(i64 %v.102, i64 %v.8)
  unreachable

loop_4:                                           ; preds = %join.24.lr.ph.lr.ph, %join.12
  %v.13747 = icmp sgt i64 %n_28, 0
  br i1 %v.13747, label %head.141.lr.ph, label %loop_26

head.141.lr.ph:                                   ; preds = %loop_4
  %v.134 = add nuw nsw i64 %n_28, 1
  %v.156 = getelementptr inbounds nuw i8, ptr %cell_20, i64 1
  br label %head.141

head.141:                                         ; preds = %head.141.lr.ph, %join.169
  %previous_29.050 = phi i64 [ %v.134, %head.141.lr.ph ], [ %i_27.049, %join.169 ]
  %i_27.049 = phi i64 [ %n_28, %head.141.lr.ph ], [ %v.194, %join.169 ]
  %result.448 = phi i64 [ %length_8, %head.141.lr.ph ], [ %v.191, %join.169 ]
  %v.143 = mul nsw i64 %i_27.049, %length_2
  %v.145 = add nuw nsw i64 %v.143, %previous_29.050
  %v.150 = icmp ult i64 %v.145, 128
  br i1 %v.150, label %join.153, label %else.152

else.152:                                         ; preds = %head.141
  tail call void @fail(i64 %v.145, i64 128)
  unreachable

join.153:                                         ; preds = %head.141
  %v.157 = load i64, ptr %v.156, align 1, !noundef !0
  %v.158 = trunc i64 %v.157 to i9
  %v.160 = getelementptr inbounds nuw i16, ptr %data_15, i64 %v.145
  store i9 %v.158, ptr %v.160, align 1
  %v.162 = and i64 %previous_29.050, 126
  %v.166.not = icmp slt i64 %v.17, %v.162
  br i1 %v.166.not, label %common.ret, label %join.169

join.169:                                         ; preds = %join.153
  %v.173 = load ptr, ptr %header_9, align 1
  %v.174 = getelementptr inbounds nuw i32, ptr %v.173, i64 %v.162
  %v.175 = load i32, ptr %v.174, align 1, !noundef !0
  %v.176 = add i32 %v.175, 1
  store i32 %v.176, ptr %v.174, align 1
  %v.181 = mul i64 %result.448, 31
  %v.183 = mul nsw i64 %i_27.049, %k_32
  %v.185 = lshr i64 %previous_29.050, 1
  %0 = getelementptr i32, ptr %v.173, i64 %v.183
  %v.188 = getelementptr i32, ptr %0, i64 %v.185
  %v.189 = load i32, ptr %v.188, align 1
  %v.190 = zext i32 %v.189 to i64
  %v.191 = add i64 %v.181, %v.190
  %v.194 = add nsw i64 %i_27.049, -1
  %v.137 = icmp sgt i64 %i_27.049, 1
  br i1 %v.137, label %head.141, label %loop_26

loop_26:                                          ; preds = %join.169, %loop_4
  %result.4.lcssa = phi i64 [ %length_8, %loop_4 ], [ %v.191, %join.169 ]
  %i_27.0.lcssa = phi i64 [ %n_28, %loop_4 ], [ 0, %join.169 ]
  %v.204 = mul i64 %result.4.lcssa, 29791
  %v.206 = add i64 %v.204, %i_27.0.lcssa
  br label %common.ret
}

attributes #0 = { cold noreturn nounwind }
attributes #1 = { mustprogress nofree noinline norecurse nosync nounwind willreturn memory(argmem: write) }
attributes #2 = { nounwind }

!0 = !{}
